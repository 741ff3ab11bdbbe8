#include "far_field.h"

#include <fulmar/internal/differentiation.h>

#include "waves.h"

namespace fulmar::internal
{
template <int dim>
FarField<dim>::FarField(const Gas<dim> &gas, OuterState outer_state, OuterState outer_state_by_lift)
    : gas(gas), outer_state(std::move(outer_state)),
      outer_state_by_lift(std::move(outer_state_by_lift))
{
}

template <int dim>
FarField<dim>::FarField(const Gas<dim> &gas, const State<dim> &uniform_state)
    : FarField(gas, [uniform_state](const BoundaryPoint<dim> &) { return uniform_state; })
{
}

template <int dim>
State<dim> FarField<dim>::flux(const State<dim> &w, const BoundaryPoint<dim> &point) const
{
  return Waves<dim, double>::of_state(gas, w, point.normal).upwind(w, outer_state(point));
}

template <int dim>
StateMatrix<dim> FarField<dim>::linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                                          const Linearization linearization) const
{
  using Number = Dual<n_equations<dim>>;
  const auto v = variables<n_equations<dim>>(w);
  const auto waves = Waves<dim, Number>::of_state(
      gas, linearization == Linearization::jacobian ? v : constants<Number>(w), point.normal);
  return derivatives(waves.upwind(v, constants<Number>(outer_state(point))));
}

template <int dim>
State<dim> FarField<dim>::lift_derivative(const State<dim> &w,
                                          const BoundaryPoint<dim> &point) const
{
  if (!outer_state_by_lift)
    return {};
  return Waves<dim, double>::of_state(gas, w, point.normal).upwind({}, outer_state_by_lift(point));
}

template class FarField<2>;
template class FarField<3>;
} // namespace fulmar::internal
