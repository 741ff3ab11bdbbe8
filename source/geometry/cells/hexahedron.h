#pragma once

#include <array>
#include <vector>

#include "geometry/readers/mesh_file.h"

namespace fulmar::internal
{
/// The polynomial map of a mesh file's hexahedron. Its faces are numbered as in deal.II.
class Hexahedron
{
public:
  using Vector = dealii::Tensor<1, 3>;

  Hexahedron(const MeshFile &file, const MeshElement &cell);

  dealii::Point<3> operator()(const dealii::Point<3> &unit_point) const;

  /**
   * The least and the greatest Jacobian determinant, over the lengths of its columns, on a grid
   * twice as fine as the nodes.
   */
  std::array<double, 2> scaled_jacobian_range() const;

  /// The unit normal at a point of a face, which points out of a right-handed cell.
  Vector normal(unsigned int face, const dealii::Point<3> &unit_point) const;

  /// The corners of a face, anticlockwise as seen from outside a right-handed cell.
  static std::array<unsigned int, 4> face_corners(unsigned int face);

  /// The point of the unit cell midway between two of its corners.
  static dealii::Point<3> between(unsigned int corner, unsigned int other);

private:
  /// The derivatives by one unit coordinate on the grid with the given coordinates on each axis.
  std::vector<Vector> derivatives(unsigned int by,
                                  const std::array<std::vector<double>, 3> &grid) const;

  unsigned int order;
  dealii::Point<3> origin;

  /// From the origin to each node, which keeps the digits of a small cell.
  std::vector<Vector> offsets;
};
} // namespace fulmar::internal
