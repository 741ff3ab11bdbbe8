#pragma once

#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
/// plan_simplices() for triangles, whose shapes minimise the AnisotropicBound.
RefinementPlan<2> plan_triangles(const std::vector<CellError> &cells,
                                 const RefinementOptions &options, MPI_Comm communicator);
} // namespace fulmar::internal
