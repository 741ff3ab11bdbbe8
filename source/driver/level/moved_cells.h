#pragma once

#include <mpi.h>

#include <optional>

#include "geometry/cells/patch.h"

namespace fulmar::internal
{
// All ranks call each of these, and each holds the whole mesh meanwhile.

/// A rank's cells as they lie in a mesh that has those of all ranks in turn.
std::vector<LooseTriangle> own_cells_of(const Patch &whole, std::vector<LooseTriangle> cells,
                                        MPI_Comm communicator);

/// A rank's cells of a nearby domain, after move_onto_domain(). All ranks get nothing if that
/// fails.
std::optional<std::vector<LooseTriangle>>
cells_moved_onto(const Domain &domain, const std::vector<LooseTriangle> &cells,
                 MPI_Comm communicator, std::optional<dealii::types::boundary_id> held = {});
} // namespace fulmar::internal
