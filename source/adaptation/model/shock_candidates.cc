#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
// A lower degree cannot follow a profile's tanh, and a higher one costs more than a shorter cell.
constexpr int least_profile_degree = 3;
constexpr int highest_profile_degree = 5;

/// A jump that is lost in wider cells cannot be found again.
constexpr double largest_widening = 1.5;
} // namespace

template <int dim>
double CellModel<dim>::along_power() const
{
  return options.max_aspect_ratio <= 1 ? 1 : cell.profile ? 0.4 : 0.3;
}

template <int dim>
Candidate CellModel<dim>::shock_candidate(const double multiplier, const double width) const
{
  if (cell.is_slip_line && options.max_aspect_ratio > 1)
    return slip_line_candidate(multiplier);

  const double rate = model.rate(shock_degree);

  // The shock is known only to about its present width, and Newton moves it by a cell a step.
  constexpr double least_factor = 0.35;

  // A resolved profile has a far smaller error, which is worth this much thinner a cell.
  constexpr double reach_of_profile = 2.5;

  const double cost_rate = 1 + (dim - 1) * along_power();
  const double error = std::max(cell.error, cell.profile ? cell.profile->band_error : 0);
  const double wanted = std::pow(
      cost_rate * multiplier * unknowns_of_degree(degree_toward(shock_degree)) / (rate * error),
      1 / (rate + cost_rate));
  const double resolving =
      cell.profile ? options.diffusivity * cell.profile->width_per_diffusivity / width : 0;
  const bool is_resolved = wanted < reach_of_profile * resolving;
  const double factor =
      std::clamp(is_resolved ? resolving : wanted, least_factor, largest_widening);
  if (is_resolved && options.max_aspect_ratio > 1)
    return profile_candidate(multiplier, factor);

  const double degree = degree_toward(is_resolved ? least_profile_degree : shock_degree);
  return {factor, degree, cell.error * std::pow(factor, rate),
          unknowns_of_degree(degree) / std::pow(factor, cost_rate),
          std::pow(factor, along_power())};
}

/// A slip line is nearly straight, and its error falls with the width alone.
template <int dim>
Candidate CellModel<dim>::slip_line_candidate(const double multiplier) const
{
  const double degree = degree_toward(shock_degree);
  const double unknowns = unknowns_of_degree(degree);
  const double factor =
      std::clamp(std::sqrt(multiplier * unknowns / (2 * cell.error)), 0.3, largest_widening);
  return {factor, degree, cell.error * std::pow(factor, 1.5), unknowns / factor,
          std::max(factor, 1.)};
}

/// The profile sets the width. What is left of the error answers to the degree and the length.
template <int dim>
Candidate CellModel<dim>::profile_candidate(const double multiplier, const double factor) const
{
  constexpr double decay = 0.4;
  constexpr double rate = 1.5;

  // A thinner cell must be shorter too, to follow the shock's curve.
  const double longest = 1.2 * std::pow(std::min(factor, 1.), along_power());
  Candidate best;
  const int first = 2 * degree_toward(least_profile_degree);
  for (int halves = first;
       halves <= std::max<int>(first, 2 * degree_toward(highest_profile_degree)); ++halves)
  {
    const double degree = halves / 2.;
    const double error = cell.error * std::pow(decay, degree - cell.degree);
    const double unknowns = unknowns_of_degree(degree) / std::sqrt(factor);
    const double length = std::clamp(
        std::pow((dim - 1) * multiplier * unknowns / (rate * error), 1 / (rate + (dim - 1))), 0.3,
        longest);
    const Candidate trial{factor, degree, error * std::pow(length, rate),
                          unknowns / dealii::Utilities::fixed_power<dim - 1>(length), length};
    if (halves == first || trial.cost(multiplier) < best.cost(multiplier))
      best = trial;
  }
  return best;
}

template Candidate CellModel<2>::shock_candidate(double, double) const;
template Candidate CellModel<3>::shock_candidate(double, double) const;
} // namespace fulmar::internal
