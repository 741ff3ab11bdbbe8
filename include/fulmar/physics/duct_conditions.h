#pragma once

#include <fulmar/physics/boundary_condition.h>

namespace fulmar::internal
{
// Each takes the flux of a boundary state that has the given values and the outgoing waves of the
// inner state. The exact solution is its own boundary state, so both are adjoint consistent.

/// Subsonic inflow with the total pressure, total temperature and direction of `state`.
template <int dim>
std::shared_ptr<const BoundaryCondition<dim>> total_pressure_inlet(const Gas<dim> &gas,
                                                                   const State<dim> &state);

/// Outflow against a static pressure, which has no effect where the outflow is supersonic.
template <int dim>
std::shared_ptr<const BoundaryCondition<dim>> pressure_outlet(const Gas<dim> &gas, double pressure);
} // namespace fulmar::internal
