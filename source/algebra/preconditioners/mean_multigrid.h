#pragma once

#include <deque>

#include "aggregation.h"
#include "coarse_solver.h"
#include "mean_smoother.h"

namespace fulmar::internal
{
/**
 * A W-cycle for the coarse problem in three dimensions, where direct factors cost cells^2. Each
 * level joins about eight cells of the last, and the coarsest is solved directly. Its cost is
 * proportional to the number of cells, and its transposed form is its exact transpose.
 */
template <std::size_t m>
class MeanMultigrid
{
public:
  /// The matrix's layout must outlive the solver. Collective.
  explicit MeanMultigrid(const CoarseMatrix<m> &matrix);

  /// The other modes of the result are zero.
  template <typename Number>
  void solve(VectorOf<Number> &result, const VectorOf<Number> &right_hand_side,
             bool transposed) const;

  std::size_t memory_consumption() const;

private:
  struct Level
  {
    Level(const CoarseMatrix<m> &finer, unsigned int n_pairings);

    Aggregation<m> aggregation;

    /// The coarsest level has none.
    std::optional<MeanSmoother<m>> smoother;

    mutable Vector solution;
    mutable Vector defect;
    mutable Vector step;
  };

  /// Adds what a level and the coarser ones make of the defect of the next finer one.
  template <typename Number>
  void correct(unsigned int index, VectorOf<Number> &finer_step,
               const VectorOf<Number> &finer_defect, bool transposed) const;

  std::deque<Level> levels;
  std::optional<CoarseSolver<m>> coarsest;
};
} // namespace fulmar::internal
