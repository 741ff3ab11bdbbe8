#pragma once

#include <deal.II/base/mpi.h>

#include <array>
#include <vector>

namespace fulmar::internal
{
/// One rank's share of a graph. Its nodes are numbered on from those of the lower ranks.
struct GraphShare
{
  /// Of this rank's nodes.
  std::vector<float> costs;

  /// One rank lists each edge.
  std::vector<std::array<unsigned int, 2>> edges;
};

/**
 * The new rank of each of this rank's nodes, by Zoltan: ranks get about the same sum of costs, with
 * few edges between them. Some may get none. Collective. Throws ComputationError.
 */
std::vector<unsigned int> partition_graph(const GraphShare &share, MPI_Comm communicator);
} // namespace fulmar::internal
