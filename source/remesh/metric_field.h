#pragma once

#include <vector>

#include "editable_mesh.h"

namespace fulmar::internal::remeshing
{
/// A metric that is linear in each cell of a background mesh, which must outlive it.
class MetricField
{
public:
  MetricField(const EditableMesh &background, std::vector<Metric> vertex_metrics);

  /**
   * Sets the metric and background triangle of an interior node. The search follows the line from
   * `start`, which must see the node through the fluid, so it cannot jump across a thin body.
   */
  void sample_interior(MeshNode &node, const MeshNode &start) const;

  /// The same for a boundary node, from its piece and parameter.
  void sample_boundary(MeshNode &node) const;

  /// Whether the metric changes so fast near a node that an edge could step over a thin feature.
  bool is_steep(const MeshNode &node) const { return steep[node.background]; }

  /// The number of unit triangles that fit into the straight background triangles.
  double ideal_triangle_count() const;

private:
  using Weights = std::array<double, 3>;

  /// The cell at a node into which a direction points. A search from another may run into a cut.
  unsigned int triangle_toward(unsigned int node, const Vector2 &direction) const;

  Weights straight_weights(unsigned int triangle, const Point2 &point) const;
  Weights curved_weights(unsigned int triangle, const Weights &straight) const;
  void interpolate(MeshNode &node, unsigned int triangle, const Weights &weights) const;

  const EditableMesh &mesh;
  std::vector<Metric> metrics;
  std::vector<bool> steep;

  /// For each piece, the nodes at which its edges start, in order.
  std::vector<std::vector<unsigned int>> piece_nodes;

  /// Four times the offset of the curve from the middle of the boundary edge that starts at each
  /// node, in barycentric coordinates.
  std::vector<Weights> bulges;
};
} // namespace fulmar::internal::remeshing
