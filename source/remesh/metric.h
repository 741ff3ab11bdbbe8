#pragma once

#include <fulmar/geometry/curve.h>

#include <deal.II/base/symmetric_tensor.h>

#include <array>

namespace fulmar::internal
{
/**
 * The size and shape of a cell. Its edges are `size` sqrt(sigma) long at the angle theta, and
 * `size` / sqrt(sigma) across. Shapes form a vector space, in which they are averaged.
 */
struct Metric
{
  /// The edge length of the equilateral triangle of the same area.
  double size = 1;

  /// ln(sigma) (cos 2 theta, sin 2 theta).
  Vector2 shape;

  double aspect_ratio() const;

  /// The symmetric map that takes an equilateral triangle of unit edges to such a cell.
  dealii::SymmetricTensor<2, 2> stretch() const;

  /// The length of a vector, in units of the target edge.
  double length(const Vector2 &vector) const;

  /// The metric in which the images of unit vectors under `map` have unit length.
  static Metric of_map(const dealii::Tensor<2, 2> &map);

  /// The metric in which all edges of a triangle have unit length.
  static Metric of_triangle(const std::array<Point2, 3> &vertices);
};
} // namespace fulmar::internal
