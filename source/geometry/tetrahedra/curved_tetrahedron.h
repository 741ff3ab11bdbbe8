#pragma once

#include "geometry/surfaces/bernstein_basis.h"

namespace fulmar::internal
{
/// Its columns are the edges from the first vertex, so it maps the unit tetrahedron.
inline dealii::Tensor<2, 3> straight_jacobian(const std::array<Point3, 4> &vertices)
{
  dealii::Tensor<2, 3> jacobian;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j)
      jacobian[i][j] = vertices[j + 1][i] - vertices[0][i];
  return jacobian;
}

/**
 * The polynomial map \f$x = \sum_v \lambda_v x_v + \sum_\alpha c_\alpha B_\alpha(\lambda)\f$ from
 * the unit tetrahedron, where B is the BernsteinBasis.
 */
struct CurvedTetrahedron
{
  bool is_curved() const { return !bends.empty(); }

  Point3 map(const Point3 &unit_point) const;

  /// Entry [i][j] is the derivative of x_i by xi_j.
  dealii::Tensor<2, 3> jacobian(const Point3 &unit_point) const;

  /// The inverse of map(). For a point well outside the cell, some point outside the unit cell.
  Point3 unit_point(const Point3 &point) const;

  /**
   * The least Bernstein coefficient of the Jacobian's determinant, over the straight cell's
   * determinant. It is a lower bound, and is positive only for a valid, right-handed cell.
   */
  double jacobian_lower_bound() const;

  std::array<Point3, 4> vertices;
  unsigned int degree = 1;

  /// The coefficients c. Empty for a straight cell.
  std::vector<Vector3> bends{};
};
} // namespace fulmar::internal
