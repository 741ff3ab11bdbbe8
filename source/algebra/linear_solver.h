#pragma once

#include "algebra/preconditioners/block_ilu.h"
#include "algebra/preconditioners/mean_multigrid.h"

namespace fulmar::internal
{
struct LinearResult
{
  unsigned int n_iterations = 0;
  double initial_residual = 0;
  double residual = 0;
  bool converged = false;

  double reduction() const { return initial_residual > 0 ? residual / initial_residual : 0; }
};

/// A solve ends when its residual has met either bound.
struct LinearTolerance
{
  double reduction = 0;
  double absolute = 0;
  unsigned int max_iterations = 600;
};

/// Of the pivots' inverses. It is far less than the incomplete factors leave.
constexpr float allowed_pivot_error = 0.01;

/// Told the number of each iteration and its residual.
using LinearProgress = std::function<void(unsigned int, double)>;

/**
 * GMRES for a matrix and its transpose, with one coarse solve and one block ILU(0) for both.
 *
 * Its cycles run in single precision, each from the residual in double precision, so the result is
 * as exact as is asked. Where a cycle falls far short of what it predicts, the rest are in double.
 */
template <std::size_t m>
class LinearSolver
{
public:
  /**
   * The matrix must outlive the solver. `lower` is optional: a solver of the same problem on the
   * same cells at lower degrees. Its order of elimination and its direct coarse factors serve here
   * too.
   */
  explicit LinearSolver(const BlockMatrix<m> &matrix, const LinearSolver *lower = nullptr);

  /// Improves x. Residuals are measured after multiplying each entry by its weight.
  LinearResult solve(Vector &x, const Vector &right_hand_side, const Vector &weights,
                     bool transposed, const LinearTolerance &tolerance,
                     const LinearProgress &progress = {}) const;

  /**
   * \f$r \mapsto A_c^{-1} r + (LU)^{-1} (r - A A_c^{-1} r)\f$, or the same for the transposed
   * matrix. In three dimensions the matrix itself has the two solves in the other order. `defect`
   * holds r. It is overwritten, and so is `work`.
   */
  template <typename Number>
  void precondition(VectorOf<Number> &result, VectorOf<Number> &defect, VectorOf<Number> &work,
                    bool transposed) const;

  /// The bytes of this rank's factors.
  std::size_t memory_consumption() const
  {
    return ilu->memory_consumption() +
           (has_own_coarse_solver ? coarse_solver->memory_consumption() : 0);
  }

private:
  /// Direct factors cost cells^1.5 in two dimensions, and cells^2 in three.
  using Coarse = std::conditional_t<m == 4, CoarseSolver<m>, MeanMultigrid<m>>;

  /// What stays the same through a solve.
  struct Task
  {
    const Vector &weights;
    bool transposed;
    unsigned int max_iterations;
    const LinearProgress &progress;
  };

  /// Iterates from a weighted residual toward a goal. The result gets the residual that it
  /// predicts.
  template <typename Number>
  void run_cycle(const Task &task, const Vector &residual, double goal, Vector &x,
                 LinearResult &result) const;

  const BlockMatrix<m> *matrix;
  std::vector<unsigned int> order;
  std::optional<BlockIlu<m>> ilu;
  std::shared_ptr<const Coarse> coarse_solver;
  bool has_own_coarse_solver = true;
};
} // namespace fulmar::internal
