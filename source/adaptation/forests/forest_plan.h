#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/**
 * Each cell has a short cell of splits and degrees, whose errors follow from the decay of the
 * weights' modes. It picks the least error plus a Lagrange multiplier times the work, with one
 * multiplier for the cells of all ranks.
 */
template <int dim>
RefinementPlan<dim> plan_forest(const BlockMesh<dim> &roots, const HpSpace<dim> &space,
                                const std::vector<CellError> &errors,
                                const RefinementOptions &options);
} // namespace fulmar::internal
