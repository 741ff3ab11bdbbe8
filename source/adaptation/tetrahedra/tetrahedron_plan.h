#pragma once

#include <fulmar/adaptation/space_adaptor.h>

namespace fulmar::internal
{
/// A degree more has 1.5 times the unknowns here, and takes twice the work for each.
constexpr unsigned int max_tetrahedron_degree = 5;

/// plan_simplices() for the cells of a space, in a domain whose box has that extent.
RefinementPlan<3> plan_tetrahedra(const HpSpace<3> &space, const std::vector<CellError> &cells,
                                  RefinementOptions options, const Vector3 &extent);
} // namespace fulmar::internal
