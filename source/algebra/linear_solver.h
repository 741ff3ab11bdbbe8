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

/// Told the number of each iteration and its residual.
using LinearProgress = std::function<void(unsigned int, double)>;

/// GMRES for a matrix and its transpose, with one coarse solve and one block ILU(0) for both.
template <std::size_t m>
class LinearSolver
{
public:
  /// The matrix must outlive the solver.
  explicit LinearSolver(const BlockMatrix<m> &matrix);

  /// Improves x. Residuals are measured after multiplying each entry by its weight.
  LinearResult solve(Vector &x, const Vector &right_hand_side, const Vector &weights,
                     bool transposed, const LinearTolerance &tolerance,
                     const LinearProgress &progress = {}) const;

  /**
   * \f$r \mapsto A_c^{-1} r + (LU)^{-1} (r - A A_c^{-1} r)\f$, or the same for the transposed
   * matrix. In three dimensions the matrix itself has the two solves in the other order. `defect`
   * holds r. It is overwritten, and so is `work`.
   */
  void precondition(Vector &result, Vector &defect, Vector &work, bool transposed) const;

  /// The bytes of this rank's factors.
  std::size_t memory_consumption() const
  {
    return ilu->memory_consumption() + coarse_solver->memory_consumption();
  }

private:
  const BlockMatrix<m> *matrix;
  std::optional<BlockIlu<m>> ilu;

  /// Direct factors cost cells^1.5 in two dimensions, and cells^2 in three.
  std::optional<std::conditional_t<m == 4, CoarseSolver<m>, MeanMultigrid<m>>> coarse_solver;
};
} // namespace fulmar::internal
