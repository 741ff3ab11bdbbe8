#pragma once

#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
/**
 * The size, shape and degree of every cell that reach an error with the fewest unknowns.
 *
 * The shape minimises the AnisotropicBound. Each cell then takes the size and degree for which the
 * HpModel has the least error plus a Lagrange multiplier times the unknowns.
 */
RefinementPlan<2> plan_triangles(const std::vector<CellError> &cells,
                                 const RefinementOptions &options, MPI_Comm communicator);
} // namespace fulmar::internal
