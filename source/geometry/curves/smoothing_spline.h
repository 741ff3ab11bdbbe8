#pragma once

#include <fulmar/geometry/curve.h>

#include <algorithm>
#include <array>
#include <vector>

namespace fulmar::internal
{
/// A plane curve of quintic polynomials, with four continuous derivatives at its knots.
struct QuinticSpline
{
  static constexpr unsigned int degree = 5;

  std::vector<double> knots;

  /// The coefficients of each interval, in rising powers of the distance from its first knot.
  std::vector<std::array<Vector2, degree + 1>> powers;

  template <unsigned int order>
  Vector2 derivative(const double parameter) const
  {
    const std::size_t interval =
        std::upper_bound(knots.begin() + 1, knots.end() - 1, parameter) - knots.begin() - 1;
    const double distance = parameter - knots[interval];
    Vector2 sum;
    for (unsigned int k = degree + 1; k-- > order;)
    {
      double factor = 1;
      for (unsigned int i = 0; i < order; ++i)
        factor *= k - i;
      sum = distance * sum + factor * powers[interval][k];
    }
    return sum;
  }

  Point2 position(const double parameter) const { return Point2(derivative<0>(parameter)); }
};

struct SplineSettings
{
  /// The unit to which the points were rounded. With zero the spline interpolates.
  double resolution = 0;

  /// The derivative whose square integral is least: 3, or 2 for a curve that overshoots less.
  unsigned int penalised_order = 3;

  /// Whether the curve leaves its first and its last point along the chord to the neighbour.
  std::array<bool, 2> follows_end_chord = {{false, false}};
};

/**
 * The smoothest spline, with a knot at each point, that meets the first and the last point and
 * misses the others by no more than rounding errors would.
 */
QuinticSpline smoothing_spline(const std::vector<double> &knots, const std::vector<Point2> &points,
                               const SplineSettings &settings);
} // namespace fulmar::internal
