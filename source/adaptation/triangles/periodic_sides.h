#pragma once

#include "parallel_remesher.h"

// What keeps periodic sides matched while each is remeshed on its own. All ranks learn the cells
// along them. Each function is collective.

namespace fulmar::internal
{
/// Gives both sides the smaller of their metrics, and chooses their new vertices in that.
Stations plan_periodic_sides(const Domain &domain, std::vector<MetricTriangle> &cells,
                             MPI_Comm communicator);

/// The vertices of both sides together.
Stations joint_stations(const Domain &domain, const std::vector<MetricTriangle> &cells,
                        MPI_Comm communicator);

/// Splits cells until each station is a vertex. Their ids are then no longer distinct.
void split_at_stations(const Domain &domain, const Stations &stations,
                       std::vector<MetricTriangle> &cells, MPI_Comm communicator);
} // namespace fulmar::internal
