#pragma once

#include <vector>

#include "plane_mesh.h"

namespace fulmar::internal
{
constexpr unsigned int no_vertex = -1;

/// The side of a cell that has no neighbour. The cell is on its left.
struct OpenSide
{
  const MeshElement *cell = nullptr;
  std::array<unsigned int, 2> vertices{};

  /// The file's nodes along it, from the first vertex to the second.
  std::vector<unsigned int> nodes;

  /// Zero for none.
  int tag = 0;
};

/// The straight cells of a plane mesh: anticlockwise, untangled, and at most two to an edge.
struct PlaneCells
{
  std::vector<Point2> vertices;

  /// With the quadrilaterals split.
  std::vector<std::array<unsigned int, 3>> triangles;

  std::vector<std::array<unsigned int, 4>> quadrilaterals;
  std::vector<OpenSide> open_sides;

  /// Phrases for the summary.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

inline Point2 plane_position(const MeshFile &file, const unsigned int node)
{
  return {file.nodes[node][0], file.nodes[node][1]};
}

/// Twice the signed area over the square of the longest edge.
inline double plumpness(const Point2 &a, const Point2 &b, const Point2 &c)
{
  const double longest =
      std::max({a.distance_square(b), b.distance_square(c), c.distance_square(a)});
  return longest > 0 ? cross(b - a, c - a) / longest : 0;
}

/// Throws InputError.
PlaneCells plane_cells(const MeshFile &file);
} // namespace fulmar::internal
