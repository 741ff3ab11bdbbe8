#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/**
 * Each cell has a short menu of splits and degrees, whose errors follow from the decay of the
 * weights' modes. It picks the least error + price x work, with one price for the cells of all
 * ranks.
 */
template <int dim>
Wishes<dim> choose_forest_wishes(const BlockMesh<dim> &roots, const HpSpace<dim> &space,
                                 const std::vector<CellError> &errors, const WishOptions &options);
} // namespace fulmar::internal
