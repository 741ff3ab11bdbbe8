#include "hp_model.h"

#include <numeric>

namespace fulmar::internal
{
namespace
{
// The factors by which a degree more lowers the error where the solution is singular.
constexpr double corner_decay = 0.8;
constexpr double shock_decay = 0.7;
constexpr double kink_decay = 0.7;

/// Between first order and the second order of a shock across which the adjoint is level.
constexpr double shock_rate = 1.7;

/// No smooth cell converges more slowly in its size.
constexpr double least_rate = 1.5;

/// The factor by which the modes of some weights fall from one degree to the next.
double decay_of_modes(const std::vector<WeightedResidual> &weights, const unsigned int top,
                      const std::function<unsigned int(unsigned int)> &n_modes)
{
  // One cell's modes cannot show a decay outside these bounds.
  constexpr double fastest = 0.02;
  constexpr double slowest = 0.95;

  const auto size_of_degree = [&](const unsigned int degree)
  {
    double size = std::numeric_limits<double>::min();
    for (const WeightedResidual &weight : weights)
    {
      AssertIndexRange(n_modes(degree), weight.modes.size() + 1);
      const auto first = weight.modes.begin() + (degree == 0 ? 0 : n_modes(degree - 1));
      const auto last = weight.modes.begin() + n_modes(degree);
      size += weight.boundary_residual * std::sqrt(std::inner_product(first, last, first, 0.));
    }
    return size;
  };
  // Two degrees apart, a weight that is nearly odd or even does not mislead.
  const unsigned int span = top >= 3 ? 2 : 1;
  return std::clamp(std::pow(size_of_degree(top) / size_of_degree(top - span), 1. / span), fastest,
                    slowest);
}
} // namespace

HpModel::HpModel(const CellError &cell, const std::function<unsigned int(unsigned int)> &n_modes)
    : present_degree(cell.degree), is_smooth(!cell.at_corner && !cell.shock_normal),
      at_kink(cell.at_kink), decay(cell.at_corner ? corner_decay : shock_decay),
      present_rate(cell.at_corner ? corner_rate : shock_rate)
{
  Assert(cell.error >= 0, dealii::ExcMessage("A cell's error is negative or NaN."));
  if (!is_smooth)
    return;
  const double p = cell.degree;
  decay = 1;
  for (const std::vector<WeightedResidual> &weights : cell.weights)
    decay *= decay_of_modes(weights, cell.degree + 1, n_modes);
  present_rate =
      std::min(std::max(std::log(decay) / std::log((p + 1) / (p + 2)), least_rate), 2 * p + 1);
}

double HpModel::rate(const double degree) const
{
  return is_smooth ? present_rate * (2 * degree + 1) / (2 * present_degree + 1) : present_rate;
}

double HpModel::degree_gain(const double degree) const
{
  return std::pow(decay, degree - present_degree);
}

double HpModel::cautious_degree_gain(const double degree, const DecayBounds &bounds) const
{
  const double change = degree - present_degree;
  return std::pow(change > 0 ? std::max(decay, at_kink ? kink_decay : bounds.rising)
                             : std::min(decay, bounds.falling),
                  change);
}
} // namespace fulmar::internal
