#pragma once

#include <deal.II/base/symmetric_tensor.h>

#include "geometry/tetrahedra/curved_tetrahedron.h"

namespace fulmar::internal
{
/**
 * Three sizes and their axes: the symmetric map H from a regular tetrahedron with unit edges to the
 * wanted one. Its metric is \f$H^{-2}\f$, so an edge e has the length \f$|H^{-1} e|\f$.
 */
using Stretch = dealii::SymmetricTensor<2, 3>;

/// The volume of that regular tetrahedron.
constexpr double unit_cell_volume = 0.11785113019775792;

inline Stretch dyad(const Vector3 &axis)
{
  return dealii::symmetrize(dealii::outer_product(axis, axis));
}

/// Eigenvalues and their axes, from the largest down.
std::array<std::pair<double, Vector3>, 3> principal_axes(const Stretch &tensor);

/// The tensor with the same axes, and a function of each eigenvalue.
template <typename Function>
Stretch apply_to_axes(const Stretch &tensor, const Function &function)
{
  Stretch result;
  for (const auto &[value, axis] : principal_axes(tensor))
    result += function(value) * dyad(axis);
  return result;
}

/// The map from the regular tetrahedron with unit edges to a straight one.
dealii::Tensor<2, 3> regular_jacobian(const std::array<Point3, 4> &vertices);

/// A map without its rotation.
Stretch stretch_of_map(const dealii::Tensor<2, 3> &map);

/**
 * Intersects a stretch's metric with that of another, whose inverse is given and may be singular.
 * It says whether any size fell by more than a few percent, and otherwise changes nothing.
 */
bool limit_stretch(Stretch &stretch, const dealii::Tensor<2, 3> &inverse_bound);

/// Of an edge along which the size is linear, from its lengths by the metrics at its two ends.
double mean_length(double first, double second);

/// The volume over the cube of the edges' root mean square, in a metric. It is 1 at best.
double shape_quality(const std::array<Point3, 4> &vertices, const Stretch &stretch);
} // namespace fulmar::internal
