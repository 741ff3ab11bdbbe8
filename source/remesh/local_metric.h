#pragma once

#include <algorithm>
#include <cmath>

#include "metric.h"

namespace fulmar::internal::remeshing
{
/// A positive quadratic form. Two of unit determinant have their normalised sum as geometric mean.
struct QuadraticForm
{
  double xx = 1;
  double xy = 0;
  double yy = 1;

  double operator()(const Vector2 &v) const
  {
    return xx * v[0] * v[0] + 2 * xy * v[0] * v[1] + yy * v[1] * v[1];
  }

  Vector2 times(const Vector2 &v) const
  {
    return Point2(xx * v[0] + xy * v[1], xy * v[0] + yy * v[1]);
  }

  double determinant() const { return xx * yy - xy * xy; }

  QuadraticForm operator+(const QuadraticForm &other) const
  {
    return {xx + other.xx, xy + other.xy, yy + other.yy};
  }
};

/// A Metric, prepared so that measuring edges and cells needs no logarithm or exponential.
struct LocalMetric
{
  LocalMetric() = default;

  explicit LocalMetric(const Metric &metric) : size(metric.size), log_size(std::log(metric.size))
  {
    if (const double logarithm = metric.shape.norm(); logarithm > 0)
    {
      const double ratio = std::exp(logarithm);
      const double mean = (ratio + 1 / ratio) / 2;
      const double slope = (ratio - 1 / ratio) / (2 * logarithm);
      form = {mean - slope * metric.shape[0], -slope * metric.shape[1],
              mean + slope * metric.shape[0]};
    }
  }

  double size = 1;
  double log_size = 0;

  /// The squared length at unit size.
  QuadraticForm form;
};

/// The length of an edge in the mean shape of its ends, exact for a size that is linear along it.
inline double metric_length(const Vector2 &edge, const LocalMetric &a, const LocalMetric &b)
{
  const QuadraticForm sum = a.form + b.form;
  const double growth = b.log_size - a.log_size;
  const double density =
      std::abs(growth) > 1e-4 ? growth / (b.size - a.size) : 2 / (a.size + b.size);
  return density * std::sqrt(sum(edge) / std::sqrt(sum.determinant()));
}

/// Twice the area of a triangle, or zero unless it is anticlockwise beyond all round-off.
inline double certain_area(const Point2 &a, const Point2 &b, const Point2 &c)
{
  const double left = (b[0] - a[0]) * (c[1] - a[1]);
  const double right = (b[1] - a[1]) * (c[0] - a[0]);
  return left - right > 1e-13 * (std::abs(left) + std::abs(right)) ? left - right : 0;
}

/// One for a triangle that is equilateral in `form`, down to zero for a flat or inverted one.
inline double shape_quality(const Point2 &a, const Point2 &b, const Point2 &c,
                            const QuadraticForm &form)
{
  const double area = certain_area(a, b, c);
  if (area == 0)
    return 0;
  return area * std::sqrt(12 * form.determinant()) / (form(b - a) + form(c - b) + form(a - c));
}

/// The unsigned angle between two vectors.
inline double angle_between(const Vector2 &a, const Vector2 &b)
{
  return std::abs(std::atan2(cross(a, b), a * b));
}

/// A metric with the given semi-axes, the first of them along the unit vector `direction`.
inline Metric metric_of_axes(const Vector2 &direction, const double along, const double across)
{
  const Point2 doubled(direction[0] * direction[0] - direction[1] * direction[1],
                       2 * direction[0] * direction[1]);
  return {std::sqrt(along * across), std::log(along / across) * doubled};
}

/// The unit vector along a metric's long axis.
inline Vector2 long_axis(const Metric &metric)
{
  const double angle = std::atan2(metric.shape[1], metric.shape[0]) / 2;
  return Point2(std::cos(angle), std::sin(angle));
}
} // namespace fulmar::internal::remeshing
