#pragma once

#include <deal.II/base/mpi.h>

#include "remesh/remesher.h"

namespace fulmar::internal
{
/// A triangle with the metric at each of its vertices.
struct MetricTriangle : LooseTriangle
{
  std::array<Metric, 3> metrics;
};

/**
 * remesh() for a mesh of which each rank has a share. Each remeshes its own while the cuts stay as
 * they are. Then bands about the cuts, and at last about their crossings, go to one rank each and
 * are remeshed in the same way, as in NASA's refine. Every pass takes the metric from the old
 * mesh, since interpolating it twice would blur its thin layers.
 *
 * Periodic sides get their new vertices beforehand, and keep them.
 *
 * The new shares are not balanced, and have no degrees. Collective. Throws ComputationError.
 */
std::vector<LooseTriangle> remesh_shares(const Domain &domain, std::vector<MetricTriangle> cells,
                                         const RemeshOptions &options, MPI_Comm communicator);

/// The same for a whole mesh, on this rank alone.
TriangleMesh remesh_alone(const TriangleMesh &mesh, const std::vector<Metric> &vertex_metrics);
} // namespace fulmar::internal
