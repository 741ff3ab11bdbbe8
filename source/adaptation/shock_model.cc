#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// Its size factor is that across the jump. The highest modes there say nothing of its shape.
class ShockModel : public CellModel
{
public:
  ShockModel(const CellError &cell, const WishOptions &options)
      : CellModel(cell, options), width((present.stretch() * *cell.shock_normal).norm()),
        along_power(options.max_aspect_ratio <= 1 ? 1
                    : cell.profile                ? 0.4
                                                  : 0.3)
  {
  }

  Plan plan(const double price) const override
  {
    if (cell.is_slip_line && options.max_aspect_ratio > 1)
      return slip_line_plan(price);

    // Between first order and the second order of a shock across which the adjoint is level.
    constexpr double rate = 1.7;

    // The shock is known only to about its present width, and Newton moves it by a cell a step.
    constexpr double least_factor = 0.35;

    // A resolved profile has a far smaller error, which is worth this much thinner a cell.
    constexpr double reach_of_profile = 2.5;

    const double cost_rate = 1 + along_power;
    const double error = std::max(cell.error, cell.profile ? cell.profile->band_error : 0);
    const double wanted =
        std::pow(cost_rate * price * unknowns_of_degree(degree_toward(2)) / (rate * error),
                 1 / (rate + cost_rate));
    const double resolving =
        cell.profile ? options.diffusivity * cell.profile->width_per_diffusivity / width : 0;
    const bool is_resolved = wanted < reach_of_profile * resolving;
    const double factor = std::clamp(is_resolved ? resolving : wanted, least_factor, 1.5);
    if (is_resolved && options.max_aspect_ratio > 1)
      return profile_plan(price, factor);

    const double degree = degree_toward(is_resolved ? 3 : 2);
    return {factor, degree, cell.error * std::pow(factor, rate),
            unknowns_of_degree(degree) / std::pow(factor, cost_rate),
            std::pow(factor, along_power)};
  }

private:
  /// A slip line is nearly straight, and its error falls with the width alone.
  Plan slip_line_plan(const double price) const
  {
    const double degree = degree_toward(2);
    const double unknowns = unknowns_of_degree(degree);
    const double factor = std::clamp(std::sqrt(price * unknowns / (2 * cell.error)), 0.3, 1.5);
    return {factor, degree, cell.error * std::pow(factor, 1.5), unknowns / factor,
            std::max(factor, 1.)};
  }

  /// The profile sets the width. What is left of the error answers to the degree and the length.
  Plan profile_plan(const double price, const double factor) const
  {
    constexpr double decay = 0.4;
    constexpr double rate = 1.5;

    // A thinner cell must be shorter too, to follow the shock's curve.
    const double longest = 1.2 * std::pow(std::min(factor, 1.), along_power);
    Plan best;
    const int first = 2 * degree_toward(3);
    for (int halves = first; halves <= std::max<int>(first, 2 * degree_toward(5)); ++halves)
    {
      const double degree = halves / 2.;
      const double error = cell.error * std::pow(decay, degree - cell.degree);
      const double unknowns = unknowns_of_degree(degree) / std::sqrt(factor);
      const double length =
          std::clamp(std::pow(price * unknowns / (rate * error), 1 / (rate + 1)), 0.3, longest);
      const Plan trial{factor, degree, error * std::pow(length, rate), unknowns / length, length};
      if (halves == first || trial.cost(price) < best.cost(price))
        best = trial;
    }
    return best;
  }

  double gain_per_degree() const override { return 0.7; }

  CellWish<2> geometry(const Plan &plan) const override
  {
    if (options.max_aspect_ratio <= 1)
      return {Metric{plan.size_factor * present.size, {}}.stretch()};

    const Vector2 &normal = *cell.shock_normal;
    const double length = plan.length_factor * present.size * present.size / width;
    // At a shock's foot, a cell that must be shorter than the profile is wide stays regular.
    const double across =
        std::min(plan.size_factor * width, cell.profile ? std::max(length, 0.3 * width) : INFINITY);

    // A shear layer has nearly steady waves, which a longer cell holds without damping them.
    constexpr double longest_slip_cell = 12;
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

std::unique_ptr<CellModel> shock_model(const CellError &cell, const WishOptions &options)
{
  return std::make_unique<ShockModel>(cell, options);
}
} // namespace fulmar::internal
