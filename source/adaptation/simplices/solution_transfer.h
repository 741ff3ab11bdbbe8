#pragma once

#include <fulmar/internal/hp_space.h>

#include "point_locator.h"

// These functions carry fields between two meshes of one domain, whose shares need not be alike.
// Each rank fetches the old cells that touch its new ones. They are collective.

namespace fulmar::internal
{
/// Projects vectors onto another space. Both are of the orthonormal family, on the given cells.
template <int dim>
std::vector<Vector>
transfer_vectors(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &old_share,
                 const HpSpace<dim> &old_space, const std::vector<Vector> &vectors,
                 const std::vector<LooseSimplex<dim>> &new_share, const HpSpace<dim> &new_space);

/// At the centres of some cells, a field that is linear in each old cell. It is given by vertex.
template <int dim>
std::vector<double>
values_at_centres(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &old_share,
                  const std::vector<std::array<double, dim + 1>> &field,
                  const std::vector<LooseSimplex<dim>> &cells, MPI_Comm communicator);
} // namespace fulmar::internal
