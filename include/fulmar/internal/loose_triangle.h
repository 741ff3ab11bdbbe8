#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <cstdint>

namespace fulmar::internal
{
/// A triangle with all that defines it, so that it can go to any rank or into a file alone.
struct LooseTriangle
{
  static constexpr unsigned int interior = -1U;

  /// Those of a mesh are the numbers from zero.
  std::uint64_t id = 0;

  /// Each vertex of a mesh has one name on all ranks. Names need not be consecutive.
  std::array<std::uint64_t, 3> names{};
  std::array<Point2, 3> vertices;

  /// For the edge from each vertex to the next, as in BoundaryEdge.
  std::array<unsigned int, 3> pieces{{interior, interior, interior}};
  std::array<std::array<double, 2>, 3> parameters{};

  /// Of the polynomials on it.
  unsigned int degree = 0;
};
} // namespace fulmar::internal
