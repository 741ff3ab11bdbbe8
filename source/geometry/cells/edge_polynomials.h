#pragma once

#include <fulmar/geometry/curve.h>

#include <array>

namespace fulmar::internal
{
inline std::array<double, 3> barycentric_coordinates(const Point2 &unit_point)
{
  return {{1 - unit_point[0] - unit_point[1], unit_point[0], unit_point[1]}};
}

/// The derivative of barycentric coordinate [v] by unit coordinate [j].
constexpr std::array<std::array<double, 2>, 3> barycentric_gradients = {
    {{{-1, -1}}, {{1, 0}}, {{0, 1}}}};

/// The recurrence Q_{k+1} = rise s Q_k - fall Q_{k-1} of the edge polynomials Q_k = P'_{k+1}.
struct EdgeRecurrence
{
  constexpr explicit EdgeRecurrence(const unsigned int k)
      : rise(2 + 1. / (k + 1)), fall(1 + 1. / (k + 1))
  {
  }

  double rise;
  double fall;
};

/// Steps through the values and slopes of Q_0, Q_1, ... at one point.
class EdgePolynomials
{
public:
  explicit EdgePolynomials(const double s) : s(s) {}

  void advance()
  {
    const EdgeRecurrence step(k++);
    const double next_value = step.rise * s * value - step.fall * previous_value;
    const double next_slope =
        step.rise * s * slope + (step.rise * value - step.fall * previous_slope);
    previous_value = value;
    previous_slope = slope;
    value = next_value;
    slope = next_slope;
  }

  double value = 1;
  double slope = 0;

private:
  double s;
  unsigned int k = 0;
  double previous_value = 0;
  double previous_slope = 0;
};
} // namespace fulmar::internal
