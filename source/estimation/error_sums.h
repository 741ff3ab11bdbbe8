#pragma once

#include "error_bar.h"
#include "estimator.h"

namespace fulmar::internal
{
/// Adds up the cells' estimates of all ranks. Each of this rank's cells has a regularity.
template <int dim>
ErrorSums sum_errors(const Estimate<dim> &estimate, const std::vector<Regularity> &regularities,
                     MPI_Comm communicator);
} // namespace fulmar::internal
