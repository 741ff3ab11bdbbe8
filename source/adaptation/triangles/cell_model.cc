#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// A step of degrees alone is meant to be the last, so it counts on little.
constexpr DecayBounds triangle_decay_bounds = {0.12, 0.15};

/// The rings toward a kink shrink by at most this factor a level.
constexpr double least_kink_factor = 0.05;

// A cell's weight is a power below 1 of its importance, so that no single cell sets a region's
// size.
constexpr double importance_power = 0.65;
constexpr double importance_range = 1e3;
} // namespace

double CellModel::degree_toward(const double wanted) const
{
  const double step = std::clamp(wanted, cell.degree - 1., cell.degree + 1.);
  return std::clamp<double>(step, options.min_degree, options.max_degree);
}

Candidate CellModel::degree_candidate(const double multiplier) const
{
  const unsigned int lowest = degree_toward(0);
  const unsigned int highest = std::clamp(cell.degree + 2, lowest, options.max_degree);
  Candidate best;
  for (unsigned int degree = lowest; degree <= highest; ++degree)
  {
    const Candidate trial{1, static_cast<double>(degree),
                          cell.error * model.cautious_degree_gain(degree, triangle_decay_bounds),
                          unknowns_of_degree(degree)};
    if (degree == lowest || trial.cost(multiplier) < best.cost(multiplier))
      best = trial;
  }
  return best;
}

CellTarget<2> CellModel::target(const Candidate &candidate, const double multiplier) const
{
  CellTarget<2> result = geometry(candidate);
  result.degree = candidate.degree;
  if (cell.at_kink && !cell.at_corner)
  {
    // Rings toward a kink cost the logarithm of this factor, and its error falls in proportion.
    const double factor =
        multiplier * cells_per_e_fold * unknowns_of_degree(candidate.degree) / cell.error;
    result.corner_factor = std::clamp(factor / candidate.size_factor, least_kink_factor, 1.);
  }

  // An error can be small by luck, but not large, so a large one outvotes its neighbours.
  const double importance = std::max(cell.error, cell.profile ? cell.profile->band_error : 0) /
                            (multiplier * unknowns_of_degree(cell.degree));
  result.weight =
      std::pow(std::clamp(importance, 1 / importance_range, importance_range), importance_power);
  return result;
}
} // namespace fulmar::internal
