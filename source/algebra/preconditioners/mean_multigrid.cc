#include "mean_multigrid.h"

namespace fulmar::internal
{
namespace
{
/// The direct factors of so many cells cost about as much as the finest level's smoother.
constexpr unsigned int most_direct_cells = 500;

constexpr unsigned int pairings_per_level = 3;

/// Groups lie on one rank each, so coarsening ends where a level keeps this share of the last.
constexpr double least_coarsening = 0.7;
} // namespace

template <std::size_t m>
MeanMultigrid<m>::Level::Level(const CoarseMatrix<m> &finer, const unsigned int n_pairings)
    : aggregation(finer, n_pairings), solution(aggregation.make_vector()), defect(solution),
      step(solution)
{
}

template <std::size_t m>
MeanMultigrid<m>::MeanMultigrid(const CoarseMatrix<m> &matrix)
{
  levels.emplace_back(matrix, 0);
  for (double finer_size = INFINITY;;)
  {
    Level &last = levels.back();
    const double size = last.solution.size();
    if (size <= m * most_direct_cells || size > least_coarsening * finer_size)
      break;
    finer_size = size;
    last.smoother.emplace(last.aggregation.matrix());
    levels.emplace_back(last.aggregation.matrix(), pairings_per_level);
  }
  coarsest.emplace(levels.back().aggregation.matrix());
}

template <std::size_t m>
template <typename Number>
void MeanMultigrid<m>::correct(const unsigned int index, VectorOf<Number> &finer_step,
                               const VectorOf<Number> &finer_defect, const bool transposed) const
{
  const Level &level = levels[index];
  level.aggregation.restrict_to(level.defect, finer_defect);
  if (!level.smoother)
    coarsest->solve(level.solution, level.defect, transposed);
  else
  {
    // Corrections lie between smoothing steps. The finest level has one, and the others two.
    const unsigned int n_steps = index == 0 ? 3 : 5;
    level.solution = 0;
    for (unsigned int k = 0; k < n_steps; ++k)
    {
      if (k % 2 == 0)
      {
        level.step = level.defect;
        level.smoother->solve(level.step, transposed);
      }
      else
      {
        level.step = 0;
        correct(index + 1, level.step, level.defect, transposed);
      }
      level.solution += level.step;
      if (k + 1 < n_steps)
        level.smoother->subtract_product(level.defect, level.step, transposed);
    }
  }
  level.aggregation.add_prolonged(finer_step, level.solution);
}

template <std::size_t m>
template <typename Number>
void MeanMultigrid<m>::solve(VectorOf<Number> &result, const VectorOf<Number> &right_hand_side,
                             const bool transposed) const
{
  result = 0;
  correct(0, result, right_hand_side, transposed);
}

template <std::size_t m>
std::size_t MeanMultigrid<m>::memory_consumption() const
{
  std::size_t n_blocks = 0;
  for (const Level &level : levels)
  {
    const CoarseMatrix<m> &matrix = level.aggregation.matrix();
    n_blocks += 2 * matrix.diagonals.size() + (level.smoother ? 6 : 2) * matrix.couplings.size();
  }
  return n_blocks * sizeof(typename CoarseMatrix<m>::Block) + coarsest->memory_consumption();
}

template class MeanMultigrid<5>;
template void MeanMultigrid<5>::solve(VectorOf<float> &, const VectorOf<float> &, bool) const;
template void MeanMultigrid<5>::solve(VectorOf<double> &, const VectorOf<double> &, bool) const;
} // namespace fulmar::internal
