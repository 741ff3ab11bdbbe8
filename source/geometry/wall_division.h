#pragma once

#include <fulmar/geometry/section.h>

#include <array>
#include <vector>

namespace fulmar::internal
{
/// The stretch of one piece of a section that becomes a mesh edge.
struct WallEdge
{
  unsigned int piece;
  std::array<double, 2> parameters;
};

/// Edges in order around a section, shorter where it bends and towards its sharp edges.
std::vector<WallEdge> divide_wall(const Section &section, double fineness);
} // namespace fulmar::internal
