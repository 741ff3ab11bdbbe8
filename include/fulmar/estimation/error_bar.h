#pragma once

#include <fulmar/estimation/estimator.h>

namespace fulmar::internal
{
/// The parts of the error bar of a corrected value, on one domain.
struct ErrorBar
{
  double discretization = 0;
  double algebraic = 0;

  /// The sum of the cells' indicators, which adaptation works on.
  double indicator_sum = 0;

  double total() const { return discretization + algebraic; }
};

template <int dim>
ErrorBar error_bar(const Estimate<dim> &estimate, MPI_Comm communicator);
} // namespace fulmar::internal
