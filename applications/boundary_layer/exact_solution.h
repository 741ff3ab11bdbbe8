#pragma once

#include <deal.II/base/point.h>
#include <deal.II/base/quadrature_lib.h>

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

// An output: the integral of u times a weight that peaks in the middle of the layer at x = 1.

inline double bell(const double t)
{
  return std::exp(-100 * t * t);
}

inline double output_weight(const dealii::Point<2> &p)
{
  return bell(p[0] - 1) * bell(p[1] - 0.5);
}

/// It is a product of two integrals on a line, which are taken on pieces as wide as the layer.
inline double exact_output()
{
  const dealii::QIterated<1> rule(dealii::QGauss<1>(8), std::lround(1 / epsilon));
  const auto integral = [&](const double centre)
  {
    double sum = 0;
    for (unsigned int q = 0; q < rule.size(); ++q)
      sum += rule.weight(q) * profile(rule.point(q)[0]) * bell(rule.point(q)[0] - centre);
    return sum;
  };
  return integral(1) * integral(0.5);
}
