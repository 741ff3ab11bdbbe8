#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/embedding/euler_equations.h>

namespace fulmar::internal
{
// Both throw InputError on all ranks.

/// An application's equations, checked against the boundary of a space.
template <int dim>
EulerProblem<dim> checked_problem(const EulerEquations<dim> &equations, const HpSpace<dim> &space);

/// Refuses an output that would be zero because it is taken nowhere.
template <int dim>
void check_output(const Functional<dim> &output, const HpSpace<dim> &space);
} // namespace fulmar::internal
