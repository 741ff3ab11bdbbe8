#pragma once

#include <fulmar/internal/hp_space.h>

namespace fulmar::internal
{
/// Where a scalar field's coefficients on a cell, which may be a ghost, are.
using FieldOnCell = std::function<const double *(unsigned int field, const SpaceCell<2> &)>;

/**
 * For each field, the polynomial of one degree more than the cell's that fits it best on the cell
 * and its neighbours. It is given in the orthonormal basis of the cell's straight triangle. The
 * space is of the orthonormal family on a distribute_mesh().
 */
std::vector<std::vector<double>> reconstruct_on_patch(const HpSpace<2> &space,
                                                      const SpaceCell<2> &cell,
                                                      unsigned int n_fields,
                                                      const FieldOnCell &coefficients);
} // namespace fulmar::internal
