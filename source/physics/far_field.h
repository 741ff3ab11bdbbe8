#pragma once

#include <fulmar/physics/boundary_condition.h>

#include <functional>

namespace fulmar::internal
{
/**
 * The characteristic condition \f$H = P^+(w,n) w + P^-(w,n) w_{BC}\f$. It takes from the outer
 * state only the waves that enter, so it also serves as supersonic inflow and outflow.
 */
template <int dim>
class FarField : public BoundaryCondition<dim>
{
public:
  using OuterState = std::function<State<dim>(const BoundaryPoint<dim> &)>;

  /// `outer_state_by_lift` is the derivative of an outer state that depends on the lift.
  FarField(const Gas<dim> &gas, OuterState outer_state, OuterState outer_state_by_lift = {});

  FarField(const Gas<dim> &gas, const State<dim> &uniform_state);

  State<dim> flux(const State<dim> &w, const BoundaryPoint<dim> &point) const override;

  StateMatrix<dim> linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                             Linearization linearization) const override;

  State<dim> lift_derivative(const State<dim> &w, const BoundaryPoint<dim> &point) const override;

private:
  Gas<dim> gas;
  OuterState outer_state;
  OuterState outer_state_by_lift;
};
} // namespace fulmar::internal
