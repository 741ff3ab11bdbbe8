#pragma once

#include <unordered_map>

#include "geometry/surfaces/surface.h"
#include "remesh/tetrahedra/stretch.h"

namespace fulmar::internal
{
/// A vertex at which the flow is not smooth.
struct SingularVertex
{
  /// Shrinks a stretch across the ridge, or in all directions where ridges meet or a cone ends.
  Stretch shrunk(const Stretch &stretch, double factor) const;

  /// Whether the boundary juts sharply into the fluid there. Otherwise it has a kink or a tip.
  bool is_sharp = false;

  /// The sum of t t^T over the directions of its singular edges.
  Stretch directions;
};

/// By name. It is right for the vertices whose cells are all given.
std::unordered_map<std::uint64_t, SingularVertex>
singular_vertices(const Surface &surface, const std::vector<LooseTetrahedron> &cells);
} // namespace fulmar::internal
