#pragma once

#include <fulmar/internal/mapped_mesh.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/**
 * Gives each cell the polynomial that interpolates its block's map, and moves its vertices there.
 * Hanging faces and edges take the shape of the coarser cell, so the mesh has no gaps. The forest
 * must not change afterwards. Throws ComputationError if a cell is folded.
 */
template <int dim>
MappedMesh<dim> curve_forest(const BlockMesh<dim> &roots,
                             const std::shared_ptr<Forest<dim>> &forest);
} // namespace fulmar::internal
