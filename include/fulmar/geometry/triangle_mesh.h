#pragma once

#include <fulmar/geometry/domain.h>

#include <array>
#include <vector>

namespace fulmar
{
/// A mesh edge on a piece of the boundary. The fluid is on its left, so its parameters increase.
struct BoundaryEdge
{
  std::array<unsigned int, 2> vertices;
  unsigned int piece;
  std::array<double, 2> parameters;
};

/// A conforming mesh of anticlockwise triangles, whose boundary vertices lie on an exact boundary.
struct TriangleMesh
{
  Domain domain;
  std::vector<Point2> vertices;
  std::vector<std::array<unsigned int, 3>> triangles;
  std::vector<BoundaryEdge> boundary_edges;
};
} // namespace fulmar

namespace fulmar::internal
{
/// The same mesh with its triangles numbered front by front, so that neighbours are near in memory.
TriangleMesh in_neighborly_order(TriangleMesh mesh);
} // namespace fulmar::internal
