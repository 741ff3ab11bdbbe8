#pragma once

#include <fulmar/estimation/estimator.h>

namespace fulmar::internal
{
/// The parts of the error bar of a corrected value, on one domain.
struct ErrorBar
{
  double discretization = 0;
  double geometry = 0;
  double algebraic = 0;
};

/**
 * Errors of smooth cells have random signs, and add as squares. Those of the cells that
 * `is_singular` add in full. The correction itself covers errors that share a sign.
 */
template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, const std::vector<bool> &is_singular,
                   MPI_Comm communicator);
} // namespace fulmar::internal
