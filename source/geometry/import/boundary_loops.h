#pragma once

#include <vector>

#include "plane_cells.h"

namespace fulmar::internal
{
struct LoopNode
{
  Point2 position;

  /// no_vertex for a node within a curved edge.
  unsigned int vertex = no_vertex;

  /// That of the edge that goes on from here. Zero for none.
  int tag = 0;

  /// The unit to which the position was rounded, across the boundary.
  double resolution = 0;
};

/// The nodes around a closed boundary, with the fluid on the left. The first is a vertex.
using BoundaryLoop = std::vector<LoopNode>;

/// The outer loop, and then those of the holes. Throws InputError if any cross or touch.
std::vector<BoundaryLoop> boundary_loops(const MeshFile &file, const std::vector<OpenSide> &sides);

/// The anticlockwise turn at each node.
std::vector<double> loop_turns(const BoundaryLoop &loop);

enum class Joint : std::uint8_t
{
  smooth,

  /// A straight run ends, and a bend goes on in its direction.
  end_of_line,

  corner
};

/// What the boundary does at each node.
std::vector<Joint> loop_joints(const BoundaryLoop &loop);
} // namespace fulmar::internal
