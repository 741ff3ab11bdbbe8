#pragma once

#include <deal.II/base/point.h>

#include <cmath>

// The problem: -epsilon laplace u + wind . grad u = f in the unit square, and u = 0 on its
// boundary. Its solution has layers of width epsilon at x = 1 and y = 1.

constexpr double epsilon = 1e-3;
inline const dealii::Tensor<1, 2> wind({1, 1});

inline double profile(const double t)
{
  return std::sin(dealii::numbers::PI_2 * t) - std::exp((t - 1) / epsilon);
}

inline double exact_solution(const dealii::Point<2> &p)
{
  return profile(p[0]) * profile(p[1]);
}

inline double right_hand_side(const dealii::Point<2> &p)
{
  const auto source = [k = dealii::numbers::PI_2](const double t)
  { return epsilon * k * k * std::sin(k * t) + k * std::cos(k * t); };
  return source(p[0]) * profile(p[1]) + profile(p[0]) * source(p[1]);
}
