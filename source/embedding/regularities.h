#pragma once

#include "estimation/error_sums.h"

namespace fulmar::internal
{
/// That of each of this rank's cells. A corner is a vertex where the boundary's normal jumps.
template <int dim>
std::vector<Regularity> find_regularities(const Estimator<dim> &estimator);
} // namespace fulmar::internal
