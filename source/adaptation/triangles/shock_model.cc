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

/// Its size factor is that across the jump. The highest modes there say nothing of its shape.
class ShockModel : public CellModel
{
public:
  ShockModel(const CellError &cell, const RefinementOptions &options)
      : CellModel(cell, options), width((present.stretch() * *cell.shock_normal).norm()),
        along_power(options.max_aspect_ratio <= 1 ? 1
                    : cell.profile                ? 0.4
                                                  : 0.3)
  {
  }

  Candidate best_candidate(const double multiplier) const override
  {
    if (cell.is_slip_line && options.max_aspect_ratio > 1)
      return slip_line_candidate(multiplier);

    const double rate = model.rate(shock_degree);

    // The shock is known only to about its present width, and Newton moves it by a cell a step.
    constexpr double least_factor = 0.35;

    // A resolved profile has a far smaller error, which is worth this much thinner a cell.
    constexpr double reach_of_profile = 2.5;

    const double cost_rate = 1 + along_power;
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
            std::pow(factor, along_power)};
  }

private:
  /// A slip line is nearly straight, and its error falls with the width alone.
  Candidate slip_line_candidate(const double multiplier) const
  {
    const double degree = degree_toward(shock_degree);
    const double unknowns = unknowns_of_degree(degree);
    const double factor =
        std::clamp(std::sqrt(multiplier * unknowns / (2 * cell.error)), 0.3, largest_widening);
    return {factor, degree, cell.error * std::pow(factor, 1.5), unknowns / factor,
            std::max(factor, 1.)};
  }

  /// The profile sets the width. What is left of the error answers to the degree and the length.
  Candidate profile_candidate(const double multiplier, const double factor) const
  {
    constexpr double decay = 0.4;
    constexpr double rate = 1.5;

    // A thinner cell must be shorter too, to follow the shock's curve.
    const double longest = 1.2 * std::pow(std::min(factor, 1.), along_power);
    Candidate best;
    const int first = 2 * degree_toward(least_profile_degree);
    for (int halves = first;
         halves <= std::max<int>(first, 2 * degree_toward(highest_profile_degree)); ++halves)
    {
      const double degree = halves / 2.;
      const double error = cell.error * std::pow(decay, degree - cell.degree);
      const double unknowns = unknowns_of_degree(degree) / std::sqrt(factor);
      const double length = std::clamp(
          std::pow(multiplier * unknowns / (rate * error), 1 / (rate + 1)), 0.3, longest);
      const Candidate trial{factor, degree, error * std::pow(length, rate), unknowns / length,
                            length};
      if (halves == first || trial.cost(multiplier) < best.cost(multiplier))
        best = trial;
    }
    return best;
  }

  CellTarget<2> geometry(const Candidate &candidate) const override
  {
    if (options.max_aspect_ratio <= 1)
      return {Metric{candidate.size_factor * present.size, {}}.stretch()};

    const Vector2 &normal = *cell.shock_normal;
    const double length = candidate.length_factor * present.size * present.size / width;
    // At a shock's foot, a cell that must be shorter than the profile is wide stays regular.
    const double across = std::min(candidate.size_factor * width,
                                   cell.profile ? std::max(length, 0.3 * width) : INFINITY);

    // A shear layer has nearly steady waves, which a longer cell holds without damping them.
    constexpr double longest_slip_cell = 10;
    const double longest =
        std::min(options.max_aspect_ratio, cell.is_slip_line ? longest_slip_cell : INFINITY);
    const double along = std::clamp(length, across, longest * across);
    return {along * dealii::unit_symmetric_tensor<2>() +
            (across - along) * dealii::symmetrize(dealii::outer_product(normal, normal))};
  }

  double width;

  /// The cell's length changes by this power of the factor on its width.
  double along_power;
};
} // namespace

std::unique_ptr<CellModel> shock_model(const CellError &cell, const RefinementOptions &options)
{
  return std::make_unique<ShockModel>(cell, options);
}
} // namespace fulmar::internal
