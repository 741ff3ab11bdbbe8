#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// Its size factor is that across the shock. The highest modes at a jump say nothing of its shape.
class ShockModel : public CellModel
{
public:
  ShockModel(const CellError &cell, const WishOptions &options)
      : CellModel(cell, options), along_power(options.max_aspect_ratio > 1 ? 0.3 : 1)
  {
  }

  Plan plan(const double price) const override
  {
    // Between first order and the second order of a shock across which the adjoint is level.
    constexpr double rate = 1.7;

    // The shock is known only to about its present width, and Newton moves it by a cell a step.
    constexpr double least_factor = 0.35;
    const double cost_rate = 1 + along_power;
    const double degree = degree_toward(2);
    const double unknowns = unknowns_of_degree(degree);

    const double factor = std::clamp(
        std::pow(cost_rate * price * unknowns / (rate * cell.error), 1 / (rate + cost_rate)),
        least_factor, 1.5);
    return {factor, degree, cell.error * std::pow(factor, rate),
            unknowns / std::pow(factor, cost_rate)};
  }

private:
  double gain_per_degree() const override { return 0.7; }

  CellWish<2> geometry(const double size_factor) const override
  {
    if (options.max_aspect_ratio <= 1)
      return {Metric{size_factor * present.size, {}}.stretch()};

    const Vector2 &normal = *cell.shock_normal;
    const double width = (present.stretch() * normal).norm();
    const double across = size_factor * width;
    const double along =
        std::clamp(std::pow(size_factor, along_power) * present.size * present.size / width, across,
                   options.max_aspect_ratio * across);
    return {along * dealii::unit_symmetric_tensor<2>() +
            (across - along) * dealii::symmetrize(dealii::outer_product(normal, normal))};
  }

  /// The cell's length changes by this power of the factor on its width.
  double along_power;
};
} // namespace

std::unique_ptr<CellModel> shock_model(const CellError &cell, const WishOptions &options)
{
  return std::make_unique<ShockModel>(cell, options);
}
} // namespace fulmar::internal
