#pragma once

#include <fulmar/physics/boundary_condition.h>

namespace fulmar
{
template <int dim>
using StateField = std::function<State<dim>(const dealii::Point<dim> &)>;
template <int dim>
using ScalarField = std::function<double(const dealii::Point<dim> &)>;
} // namespace fulmar

namespace fulmar::internal
{
// Each takes the flux of a boundary state that has the given values and the outgoing waves of the
// inner state. The exact solution is its own boundary state, so both are adjoint consistent.

/// Inflow with the total pressure, total temperature and direction of a state, or with all of it
/// where it is supersonic.
template <int dim>
std::shared_ptr<const BoundaryCondition<dim>> total_pressure_inlet(const Gas<dim> &gas,
                                                                   StateField<dim> state);

/**
 * Outflow against a static pressure, from the one wave that the pressure sends upstream. If it
 * holds against supersonic flow, a pressure above that behind a normal shock drives the shock in.
 * Otherwise it has no effect where the outflow is supersonic.
 */
template <int dim>
std::shared_ptr<const BoundaryCondition<dim>>
pressure_outlet(const Gas<dim> &gas, ScalarField<dim> pressure,
                bool holds_against_supersonic_flow = false);

/**
 * A subsonic outlet that lets out a mass flux \f$m \cdot n\f$. It adds to the inner flux as much of
 * the sound wave that runs upstream, \f$(1, v - c n, H - c\, v \cdot n)\f$, as that needs.
 */
std::shared_ptr<const BoundaryCondition<2>> mass_flux_outlet(const Gas<2> &gas,
                                                             const Direction<2> &mass_flux);
} // namespace fulmar::internal
