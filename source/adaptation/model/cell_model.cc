#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// A step of degrees alone is meant to be the last, so it counts on little.
template <int dim>
constexpr DecayBounds simplex_decay_bounds = {0.12, dim == 2 ? 0.03 : 0.15};

/// The rings toward a kink shrink by at most this factor a level.
constexpr double least_kink_factor = 0.05;

// How far one step may change a smooth cell.
constexpr double least_size_factor = 0.3;
constexpr double largest_size_factor = 1.35;

// A cell's weight is a power below 1 of its importance, so that no single cell sets a region's
// size.
constexpr double importance_power = 0.65;
constexpr double importance_range = 1e3;
} // namespace

template <int dim>
double CellModel<dim>::degree_toward(const double wanted) const
{
  const double step = std::clamp(wanted, cell.degree - 1., cell.degree + 1.);
  return std::clamp<double>(step, options.min_degree, options.max_degree);
}

template <int dim>
Candidate CellModel<dim>::degree_candidate(const double multiplier) const
{
  const unsigned int lowest = degree_toward(0);
  const unsigned int highest = std::clamp(cell.degree + 2, lowest, options.max_degree);
  Candidate best;
  for (unsigned int degree = lowest; degree <= highest; ++degree)
  {
    const Candidate trial{1, static_cast<double>(degree),
                          cell.error *
                              model.cautious_degree_gain(degree, simplex_decay_bounds<dim>),
                          unknowns_of_degree(degree)};
    if (degree == lowest || trial.cost(multiplier) < best.cost(multiplier))
      best = trial;
  }
  return best;
}

template <int dim>
CellTarget<dim> CellModel<dim>::target(const Candidate &candidate, const double multiplier) const
{
  CellTarget<dim> result = geometry(candidate);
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

template <int dim>
Candidate CellModel<dim>::smooth_candidate(const double multiplier, const double shape_gain) const
{
  Candidate best;
  const int first = 2 * degree_toward(0);
  for (int halves = first; halves <= 2 * degree_toward(options.max_degree); ++halves)
  {
    const double degree = halves / 2.;
    const double rate = model.rate(degree);
    double error = shape_gain * cell.error * model.degree_gain(degree);
    // No degree makes up for the low one of a tetrahedron's wall.
    if constexpr (dim == 3)
      error = std::max(error, cell.geometry_error);
    const double unknowns = unknowns_of_degree(degree);
    const double factor =
        std::clamp(std::pow(dim * multiplier * unknowns / (rate * error), 1 / (rate + dim)),
                   least_size_factor, largest_size_factor);
    const Candidate trial{factor, degree, error * std::pow(factor, rate),
                          unknowns / dealii::Utilities::fixed_power<dim>(factor)};
    if (halves == first || trial.cost(multiplier) < best.cost(multiplier))
      best = trial;
  }
  return best;
}

template <int dim>
Candidate CellModel<dim>::corner_candidate(const double multiplier, const double least_factor) const
{
  constexpr double largest_factor = 3;
  const double worth = corner_worth * cell.error;
  const double degree = degree_toward(1);
  const double rate = model.rate(degree);
  const double unknowns = unknowns_of_degree(degree);
  const double gain = std::max(multiplier * unknowns * cells_per_e_fold / (rate * worth),
                               options.least_corner_error / std::max(cell.error, 1e-100));
  const double factor = std::clamp(std::pow(gain, 1 / rate), least_factor, largest_factor);
  return {factor, degree, cell.error * std::pow(factor, rate),
          unknowns * (1 + cells_per_e_fold * std::max(0., -std::log(factor)))};
}

template class CellModel<2>;
template class CellModel<3>;
} // namespace fulmar::internal
