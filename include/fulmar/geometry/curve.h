#pragma once

#include <deal.II/base/point.h>
#include <deal.II/base/tensor.h>

namespace fulmar
{
using Point2 = dealii::Point<2>;
using Vector2 = dealii::Tensor<1, 2>;

/// A smooth piece of boundary x(t), 0 <= t <= 1. Corners lie only between pieces.
class Curve
{
public:
  virtual ~Curve() = default;

  virtual Point2 position(double t) const = 0;

  /// dx/dt, which never vanishes.
  virtual Vector2 tangent(double t) const = 0;

  /// The unsigned curvature.
  virtual double curvature(double t) const = 0;
};
} // namespace fulmar

namespace fulmar::internal
{
/// The z component of the cross product.
inline double cross(const Vector2 &a, const Vector2 &b)
{
  return a[0] * b[1] - a[1] * b[0];
}
} // namespace fulmar::internal
