#pragma once

#include <fulmar/internal/hp_space.h>

#include "fe/distribute_mesh.h"

// These functions carry fields between two meshes of one domain, whose shares need not be alike.
// Each rank fetches the old cells that touch its new ones. They are collective.

namespace fulmar::internal
{
/// Projects vectors onto another space. Both are of the orthonormal family, on their parts.
std::vector<Vector> transfer_vectors(const TrianglePart &old_part, const HpSpace<2> &old_space,
                                     const std::vector<Vector> &vectors,
                                     const TrianglePart &new_part, const HpSpace<2> &new_space);

/// At the centres of some cells, a field that is linear in each old cell. It is given by vertex.
std::vector<double> values_at_centres(const TrianglePart &old_part,
                                      const std::vector<std::array<double, 3>> &field,
                                      const std::vector<LooseTriangle> &cells,
                                      MPI_Comm communicator);
} // namespace fulmar::internal
