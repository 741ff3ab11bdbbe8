#pragma once

#include <fulmar/geometry/curve.h>

#include <deal.II/base/types.h>

#include "bernstein_basis.h"

namespace fulmar::internal
{
/// A polynomial triangle of a closed surface, anticlockwise as seen from outside the fluid.
struct Facet
{
  /// The point of the unit triangle at a share of the way along a side.
  static dealii::Point<2> on_side(unsigned int side, double share);

  BernsteinBasis<2>::Jet evaluate(const dealii::Point<2> &unit_point) const
  {
    return BernsteinBasis<2>::of_degree(degree).evaluate(controls, unit_point);
  }

  Point3 corner(unsigned int i) const;

  /// Out of the fluid.
  Vector3 normal(const dealii::Point<2> &unit_point) const;

  /// The derivative along a side by that share.
  Vector3 tangent(unsigned int side, double share) const;

  std::array<unsigned int, 3> vertices{};
  dealii::types::boundary_id boundary_id = 0;
  unsigned int degree = 1;

  /// Its coefficients in the BernsteinBasis.
  std::vector<Vector3> controls;

  /// By side: whether all meshes have edges along it.
  std::array<bool, 3> is_ridge{};

  /// By vertex: whether all meshes have a vertex there.
  std::array<bool, 3> is_corner{};
};

inline double angle_between(const Vector3 &a, const Vector3 &b)
{
  return std::atan2(dealii::cross_product_3d(a, b).norm(), a * b);
}

/// The combination of two tangents that is nearest to a vector.
inline Vector2 tangent_components(const std::array<Vector3, 2> &tangents, const Vector3 &vector)
{
  const Vector3 normal = dealii::cross_product_3d(tangents[0], tangents[1]);
  const Vector3 turned = dealii::cross_product_3d(normal, vector) /
                         std::max(normal.norm_square(), std::numeric_limits<double>::min());
  return Vector2({tangents[1] * turned, -tangents[0] * turned});
}

/// How facets hang together. A half-edge is 3 times a facet plus a side, and stands for its start.
class FacetLinks
{
public:
  /// Throws InputError, with a clause that gives the place, unless the surface is closed.
  explicit FacetLinks(const std::vector<Facet> &facets);

  static unsigned int next(const unsigned int edge) { return edge - edge % 3 + (edge + 1) % 3; }
  static unsigned int previous(const unsigned int edge) { return next(next(edge)); }

  /// The half-edges from the same vertex that no ridge parts from this one, anticlockwise.
  std::vector<unsigned int> sector(const std::vector<Facet> &facets, unsigned int edge) const;

  /// The angle between the normals across the middle of a half-edge, positive about a solid.
  double turn(const std::vector<Facet> &facets, unsigned int edge) const;

  /// The largest angle between the normals of a sector at its vertex, and their mean.
  double spread(const std::vector<Facet> &facets, unsigned int edge) const;

  /// The other half of each.
  std::vector<unsigned int> twins;
};
} // namespace fulmar::internal
