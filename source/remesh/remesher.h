#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <vector>

#include "metric_field.h"

namespace fulmar::internal
{
/// By piece, the rising parameters of some vertices within it.
using Stations = std::vector<std::vector<double>>;

/// A parameter and that of its match on a periodic side add up to 1 within this.
constexpr double station_slack = 2e-15;

struct RemeshOptions
{
  /// The largest growth of an edge's length per unit of distance.
  double gradation = 1.5;

  /// The least CurvedTriangle::jacobian_lower_bound() that the remesher strives for.
  double min_jacobian = 0.2;

  /// More triangles than this are a ComputationError.
  std::size_t max_triangles = 5000000;

  /// The vertices that periodic sides should keep. Empty keeps all.
  Stations stations{};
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

/// A new mesh of a patch, and what a later pass needs of each of its vertices.
struct RemeshedPatch
{
  TriangleMesh mesh;

  /// The old index of a vertex on a cut, and otherwise remeshing::no_index.
  std::vector<unsigned int> frozen_as;

  /// Whether a cut has kept the cells there from fitting the metric.
  std::vector<bool> is_waiting;
};

/// The steps of remesh(), for a mesh that may be a Patch. Its cuts stay as they are.
class PatchRemesher
{
public:
  /// `extent` is the largest distance in the whole mesh from its first vertex.
  PatchRemesher(const TriangleMesh &patch, std::vector<Metric> vertex_metrics, double extent,
                RemeshOptions options);

  /// Limits the metrics by the boundary's curvature and by the gradation.
  void limit_metrics();

  /// Takes in what other patches know of some vertices. False if that changes nothing.
  bool lower_metrics(const std::vector<unsigned int> &vertices, const std::vector<Metric> &bounds);

  const Metric &metric(const unsigned int vertex) const { return metrics[vertex]; }

  /// A vertex on a cut waits if a later pass will have it inside a patch.
  RemeshedPatch remesh(const std::vector<bool> &is_waiting);

  /**
   * The same for another patch that this one covers, in this one's metric. `places` has the
   * triangle here that holds each of its vertices.
   */
  RemeshedPatch remesh_other(const TriangleMesh &patch, const std::vector<unsigned int> &places,
                             const std::vector<bool> &is_waiting);

private:
  /// Gives the background's nodes their metrics.
  remeshing::MetricField prepare_field();

  remeshing::EditableMesh background;
  std::vector<Metric> metrics;
  double extent;
  RemeshOptions options;
};
} // namespace fulmar::internal
