#include "wall_filter.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal
{
namespace
{
/// Cubics. Higher degrees let ripples through.
constexpr unsigned int n_filter_modes = 4;

/// The quadratic one, at a distance from its centre.
double bell_spline(const double distance)
{
  return distance < 0.5 ? 0.75 - distance * distance
                        : std::pow(std::max(1.5 - distance, 0.), 2) / 2;
}

/// Takes from `values` their weighted projection on a vector.
void remove_part(const std::vector<double> &direction, const std::vector<double> &weights,
                 std::vector<double> &values)
{
  double product = 0;
  double square = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
  {
    product += weights[i] * direction[i] * values[i];
    square += weights[i] * direction[i] * direction[i];
  }
  for (std::size_t i = 0; i < values.size() && square > 0; ++i)
    values[i] -= product / square * direction[i];
}

/// What the weighted fit of a polynomial leaves of some values, by Gram and Schmidt's method.
std::vector<double> fit_residual(const double *coordinates, const std::vector<double> &weights,
                                 std::vector<double> values)
{
  std::vector<std::vector<double>> modes;
  for (std::vector<double> mode(values.size(), 1); modes.size() < n_filter_modes;)
  {
    for (const std::vector<double> &lower : modes)
      remove_part(lower, weights, mode);
    remove_part(modes.emplace_back(mode), weights, values);
    for (std::size_t i = 0; i < mode.size(); ++i)
      mode[i] *= coordinates[i] - coordinates[0];
  }
  return values;
}
} // namespace

WallFilter::WallFilter(std::vector<double> places, const std::vector<double> &sides)
    : places(std::move(places)), coordinates(sides.size() + 1)
{
  // Each sum starts from its own end, where the sides may be 1e-12 of the wall.
  double ahead = sides.front();
  double behind = sides.back();
  for (std::size_t i = 0; i <= sides.size(); ++i)
  {
    coordinates[i] += std::log(ahead += i > 0 ? sides[i - 1] : 0);
    coordinates[sides.size() - i] -= std::log(behind += i > 0 ? sides[sides.size() - i] : 0);
  }
}

std::vector<double> WallFilter::operator()(const std::vector<double> &values) const
{
  std::vector<double> filtered = values;
  for (int cell = -1; cell <= places.back(); ++cell)
  {
    const double centre = cell + 0.5;
    const std::size_t first =
        std::upper_bound(places.begin(), places.end(), centre - 1.5) - places.begin();
    const std::size_t end =
        std::lower_bound(places.begin(), places.end(), centre + 1.5) - places.begin();
    std::vector<double> weights;
    for (std::size_t i = first; i < end; ++i)
      weights.push_back(
          bell_spline(std::abs(places[i] - centre)) *
          (coordinates[std::min(i + 1, places.size() - 1)] - coordinates[i > 0 ? i - 1 : 0]));
    const std::vector<double> ripples =
        fit_residual(&coordinates[first], weights, {values.begin() + first, values.begin() + end});
    for (std::size_t i = first; i < end; ++i)
      filtered[i] -= bell_spline(std::abs(places[i] - centre)) * ripples[i - first];
  }
  return filtered;
}
} // namespace fulmar::internal
