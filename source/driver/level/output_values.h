#pragma once

#include <fulmar/internal/euler_problem.h>

// An output is an integral, the root of a mean, or a function of several integrals. Both functions
// are collective.

namespace fulmar::internal
{
template <int dim>
double output_value(const Discretization<dim> &discretization, const Functional<dim> &output,
                    const Vector &w);

/// An integral whose error bounds that of an output near w. A root counts as at least `round_off`.
template <int dim>
std::shared_ptr<const Functional<dim>>
estimated_integral(const Discretization<dim> &discretization,
                   const std::shared_ptr<const Functional<dim>> &output, const Vector &w,
                   double round_off);
} // namespace fulmar::internal
