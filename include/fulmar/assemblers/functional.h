#pragma once

#include <fulmar/assemblers/euler_problem.h>

namespace fulmar::internal
{
/// \f$J_h(w)\f$, on every rank.
template <int dim>
double evaluate_functional(const Discretization<dim> &discretization,
                           const Functional<dim> &functional, const Vector &w);

/// The part of \f$J_h(w)\f$ on each of this rank's cells.
template <int dim>
std::vector<double> functional_by_cell(const Discretization<dim> &discretization,
                                       const Functional<dim> &functional, const Vector &w);

/// The right-hand side of the adjoint problem, linearised like its matrix.
template <int dim>
Vector assemble_functional_derivative(const Discretization<dim> &discretization,
                                      const Functional<dim> &functional, const Vector &w,
                                      Linearization linearization);

/// BoundaryPoint::lift: the problem's lift, or zero where no boundary depends on it.
template <int dim>
double boundary_lift(const Discretization<dim> &discretization, const Vector &w);

/// The derivative of the residual by BoundaryPoint::lift.
template <int dim>
Vector assemble_lift_sensitivity(const Discretization<dim> &discretization, const Vector &w);
} // namespace fulmar::internal
