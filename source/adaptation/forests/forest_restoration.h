#pragma once

#include <fulmar/internal/element_family.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/**
 * Grows a forest of roots to given cells, of which each rank has any share by id_by_block(), and
 * balances it. Returns their degrees by active cell index. Throws InputError, with a clause, unless
 * they are the leaves of one forest.
 */
template <int dim>
std::vector<unsigned int> grow_forest_to(const std::map<dealii::CellId, unsigned int> &degrees,
                                         const ElementFamily<dim> &family, Forest<dim> &forest);
} // namespace fulmar::internal
