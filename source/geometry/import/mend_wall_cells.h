#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <optional>

namespace fulmar::internal
{
struct Mending
{
  unsigned int n_edits = 0;

  /// A vertex of a cell that is still invalid.
  std::optional<Point2> failure;
};

/**
 * Makes the cells at the boundary valid when curved. It splits boundary edges, and removes the
 * vertices of layers that are thinner than the boundary bulges. A valid mesh is left as it is.
 */
Mending mend_wall_cells(TriangleMesh &mesh);
} // namespace fulmar::internal
