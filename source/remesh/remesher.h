#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <vector>

#include "metric.h"

namespace fulmar::internal
{
struct RemeshOptions
{
  /// The largest growth of an edge's length per unit of distance.
  double gradation = 1.5;

  /// The least CurvedTriangle::jacobian_lower_bound() that the remesher strives for.
  double min_jacobian = 0.2;

  /// More triangles than this are a ComputationError.
  std::size_t max_triangles = 5000000;
};

/**
 * A mesh of the same domain whose edges have about unit length in a metric, given at the vertices
 * of `mesh`. Within a triangle, size and shape are each linear: a tiny size at one vertex gives
 * rings of cells that shrink geometrically toward it.
 *
 * Every cell of the result is valid when curved. The result depends on the arguments alone.
 */
TriangleMesh remesh(const TriangleMesh &mesh, const std::vector<Metric> &vertex_metrics,
                    const RemeshOptions &options = {});
} // namespace fulmar::internal
