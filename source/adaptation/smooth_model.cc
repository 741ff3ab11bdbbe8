#include <fulmar/adaptation/anisotropic_bound.h>

#include "cell_model.h"

namespace fulmar::internal
{
namespace
{
/// The factor by which the product of the two weights falls from one degree to the next.
double decay_per_degree(const CellError &cell)
{
  const unsigned int top = cell.degree + 1;
  // Two degrees apart, so that a locally odd or even function does not mislead.
  const unsigned int span = top >= 3 ? 2 : 1;
  double decay = 1;
  for (const auto &group : cell.weights)
  {
    const auto size_of_degree = [&](const unsigned int degree)
    {
      double size = std::numeric_limits<double>::min();
      for (const WeightedResidual &weight : group)
      {
        const auto end = weight.modes.begin() + n_triangle_modes(degree);
        const auto begin = end - (degree + 1);
        size += weight.boundary_residual * std::sqrt(std::inner_product(begin, end, begin, 0.));
      }
      return size;
    };
    decay *= std::clamp(std::pow(size_of_degree(top) / size_of_degree(top - span), 1. / span), 0.02,
                        0.95);
  }
  return decay;
}

constexpr double least_rate = 1.5;

// How far one step may change a cell.
constexpr double least_size_factor = 0.3;
constexpr double largest_size_factor = 1.35;
constexpr double largest_stretching = 2;

/// Shapes are averaged with the neighbours', so only this power of the bound's gain comes true.
constexpr double realised_gain_power = 0.4;

class SmoothModel : public CellModel
{
public:
  SmoothModel(const CellError &cell, const WishOptions &options)
      : CellModel(cell, options), decay(decay_per_degree(cell))
  {
    // Modes that fall like a power of the degree mean the same power of the size.
    const double full_rate = 2 * cell.degree + 1;
    const double rate = std::log(decay) / std::log((cell.degree + 1.) / (cell.degree + 2));
    smoothness = std::min(std::max(rate, least_rate) / full_rate, 1.);
    if (options.max_aspect_ratio > 1)
      choose_shape();
  }

  Plan plan(const double price) const override
  {
    Plan best;
    const int first = 2 * degree_toward(0);
    for (int halves = first; halves <= 2 * degree_toward(options.max_degree); ++halves)
    {
      const double degree = halves / 2.;
      const double rate = smoothness * (2 * degree + 1);
      const double error = shape_gain * cell.error * std::pow(decay, degree - cell.degree);
      const double unknowns = unknowns_of_degree(degree);
      const double factor =
          std::clamp(std::pow(2 * price * unknowns / (rate * error), 1 / (rate + 2)),
                     least_size_factor, largest_size_factor);
      const Plan trial{factor, degree, error * std::pow(factor, rate),
                       unknowns / (factor * factor)};
      if (halves == first || trial.cost(price) < best.cost(price))
        best = trial;
    }
    return best;
  }

private:
  void choose_shape()
  {
    const AnisotropicBound bound(cell);
    const Metric best = bound.best_metric(largest_stretching, options.max_aspect_ratio);
    if (const double before = bound(present); before > 0)
      shape_gain = std::pow(std::min(1., bound(best) / before), realised_gain_power);

    // A mild stretch mostly fits the accidents of one polynomial, which the next cell will not
    // have.
    const double doubt = std::exp(-best.shape.norm_square() / 4);
    shape = (1 - doubt / 2) * best.shape;
  }

  double gain_per_degree() const override { return decay; }

  CellWish<2> geometry(const Plan &plan) const override
  {
    return {Metric{plan.size_factor * present.size, shape}.stretch()};
  }

  double decay;

  /// The rate of convergence in the size, over that of a smooth solution.
  double smoothness = 1;

  Vector2 shape;
  double shape_gain = 1;
};
} // namespace

std::unique_ptr<CellModel> smooth_model(const CellError &cell, const WishOptions &options)
{
  return std::make_unique<SmoothModel>(cell, options);
}
} // namespace fulmar::internal
