#include <fulmar/internal/flow_integral.h>

namespace fulmar::internal
{
template <int dim>
FlowIntegral<dim>::FlowIntegral(const Gas<dim> &gas, Formula formula, BoundaryIds boundaries)
    : gas(gas), formula(std::move(formula)), boundaries(std::move(boundaries))
{
}

template <int dim>
typename FlowIntegral<dim>::Integrand
FlowIntegral<dim>::integrand(const State<dim> &w, const State<dim> &flux,
                             const BoundaryPoint<dim> &point) const
{
  const Direction<dim> blocked = point.is_solid ? point.normal : Direction<dim>();
  const auto tangential = [&](const Direction<dim> &v) { return v - (v * blocked) * blocked; };
  const Direction<dim> velocity = gas.velocity(w);

  Primitives<dim> primitives;
  primitives[0] = w[0];
  primitives[dim + 1] = point.is_solid ? 0 : gas.pressure(w);
  for (int d = 0; d < dim; ++d)
  {
    primitives[1 + d] = tangential(velocity)[d];
    primitives[dim + 1] += flux[1 + d] * blocked[d];
  }
  const auto [value, by] = formula(primitives, point);

  Direction<dim> by_velocity;
  for (int d = 0; d < dim; ++d)
    by_velocity[d] = by[1 + d];
  by_velocity = tangential(by_velocity);

  Integrand result;
  result.value = value;
  result.by_state[0] = by[0] - by_velocity * velocity / w[0];
  for (int d = 0; d < dim; ++d)
  {
    result.by_state[1 + d] = by_velocity[d] / w[0];
    result.by_flux[1 + d] = by[dim + 1] * blocked[d];
  }
  if (!point.is_solid)
    add(result.by_state, by[dim + 1], gas.pressure_derivative(w));
  return result;
}

template class FlowIntegral<2>;
template class FlowIntegral<3>;
} // namespace fulmar::internal
