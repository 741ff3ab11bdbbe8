#pragma once

#include <array>
#include <functional>
#include <vector>

#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
struct PolygonMesh
{
  /// The holes' vertices, then the outer polygon's, then the new ones.
  std::vector<Point2> vertices;

  /// Anticlockwise.
  std::vector<std::array<unsigned int, 3>> triangles;
};

/**
 * Gmsh's isotropic mesh between some holes and a polygon, whose sides it keeps whole. The largest
 * hole should be of about unit size. Throws ComputationError.
 */
PolygonMesh triangulate(const std::vector<Polygon> &holes, const Polygon &outer,
                        const std::function<double(const Point2 &)> &edge_length);
} // namespace fulmar::internal
