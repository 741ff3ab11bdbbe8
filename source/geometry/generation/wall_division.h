#pragma once

#include <fulmar/geometry/section.h>

#include <array>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "geometry/curves/polygon.h"

namespace fulmar::internal
{
/// The stretch of one piece of a section that becomes a mesh edge.
struct WallEdge
{
  unsigned int piece;
  std::array<double, 2> parameters;
};

/// The distance from a point of a wall to other walls.
using Clearance = std::function<double(const Point2 &)>;

/// Edges in order around a section, shorter in bends, towards sharp edges and in narrow gaps.
std::vector<WallEdge> divide_wall(const Section &section, double fineness,
                                  const Clearance &clearance = {});

/// The first vertex of each edge.
Polygon wall_polygon(const Section &section, const std::vector<WallEdge> &edges);

void bisect_wall_edges(const std::set<unsigned int> &indices, std::vector<WallEdge> &edges);

/**
 * Bisects edges until their chords do not cross, as they can on a thin, cambered section. Where
 * the section itself crosses, it gives up and returns the place.
 */
std::optional<Point2> untangle_wall(const Section &section, std::vector<WallEdge> &edges);
} // namespace fulmar::internal
