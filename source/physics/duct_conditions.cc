#include <fulmar/internal/differentiation.h>
#include <fulmar/physics/differentiated.h>
#include <fulmar/physics/duct_conditions.h>

#include "waves.h"

namespace fulmar::internal
{
namespace
{
/// The state of an entropy \f$p/\rho^\gamma\f$, a sound speed and a velocity.
template <int dim, typename Number>
State<dim, Number> isentropic_state(const double gamma, const Number &entropy,
                                    const Number &sound_speed,
                                    const std::array<Number, dim> &velocity)
{
  using std::pow;
  const Number temperature = sound_speed * sound_speed / gamma;
  State<dim, Number> w;
  w[0] = pow(temperature / entropy, 1 / (gamma - 1));
  w[dim + 1] = w[0] * temperature / (gamma - 1);
  for (int d = 0; d < dim; ++d)
  {
    w[1 + d] = w[0] * velocity[d];
    w[dim + 1] += 0.5 * w[1 + d] * velocity[d];
  }
  return w;
}

template <int dim>
struct Inlet
{
  template <typename Number>
  State<dim, Number> operator()(const Gas<dim> &gas, const State<dim, Number> &w,
                                const BoundaryPoint<dim> &point) const
  {
    using std::sqrt;
    const Direction<dim> &normal = point.normal;
    const State<dim> given = state(point.position);
    const Direction<dim> given_velocity = gas.velocity(given);
    if (-given_velocity * normal >= gas.sound_speed(given))
      return constants<Number>(given);

    // Fluid that is given at rest is a reservoir's, and enters along the normal.
    const Direction<dim> direction =
        given_velocity.norm() > 0 ? given_velocity / given_velocity.norm() : -normal;
    const double enthalpy = (given[dim + 1] + gas.pressure(given)) / given[0];
    const auto inner = Waves<dim, Number>::of_state(gas, w, normal);
    const double g = (gas.gamma - 1) / 2;
    const double slope = g * (direction * normal);

    // The speed V with c = invariant - slope V, and c^2 + g V^2 = 2 g H.
    const Number invariant = inner.sound_speed + g * inner.normal_velocity;
    const double a = slope * slope + g;
    const Number discriminant = 2 * g * enthalpy * a - g * invariant * invariant;
    const Number speed =
        (slope * invariant + (discriminant > 0 ? Number(sqrt(discriminant)) : Number(0.))) / a;

    std::array<Number, dim> velocity;
    for (int d = 0; d < dim; ++d)
      velocity[d] = speed * direction[d];
    return isentropic_state<dim, Number>(gas.gamma, gas.entropy(given),
                                         sqrt(2 * g * enthalpy - g * speed * speed), velocity);
  }

  StateField<dim> state;
};

template <int dim>
struct Outlet
{
  template <typename Number>
  State<dim, Number> operator()(const Gas<dim> &gas, const State<dim, Number> &w,
                                const BoundaryPoint<dim> &point) const
  {
    using std::pow;
    using std::sqrt;
    const Direction<dim> &normal = point.normal;
    auto inner = Waves<dim, Number>::of_state(gas, w, normal);
    const bool is_supersonic = inner.normal_velocity >= inner.sound_speed;
    const double gamma = gas.gamma;
    const double back_pressure = pressure(point.position);
    const Number inner_pressure = gas.pressure(w);
    const Number ratio = back_pressure / inner_pressure;
    if (is_supersonic && (ratio <= 1 || !holds_against_supersonic_flow))
      return w;

    // An expansion keeps the entropy and u + 2 c / (gamma - 1). It chokes where u = c.
    const double g = (gamma - 1) / 2;
    Number sound_speed = inner.sound_speed * pow(ratio, g / gamma);
    if (const Number sonic = (inner.sound_speed + g * inner.normal_velocity) / (1 + g);
        sound_speed < sonic)
      sound_speed = sonic;
    Number speed_change = (inner.sound_speed - sound_speed) / g;
    Number entropy = inner_pressure / pow(w[0], gamma);

    // A compression is a shock, which enters only if it is faster than the outflow.
    if (ratio > 1 && holds_against_supersonic_flow)
    {
      const Number shock_speed = inner.sound_speed * sqrt(1 + (1 + g) / gamma * (ratio - 1));
      if (shock_speed <= inner.normal_velocity)
        return w;
      const Number density = w[0] * ((1 + g) * ratio + g) / (g * ratio + 1 + g);
      speed_change = shock_speed * (w[0] / density - 1);
      sound_speed = sqrt(gamma * back_pressure / density);
      entropy = back_pressure / pow(density, gamma);
    }
    for (int d = 0; d < dim; ++d)
      inner.velocity[d] += speed_change * normal[d];
    return isentropic_state<dim, Number>(gamma, entropy, sound_speed, inner.velocity);
  }

  ScalarField<dim> pressure;
  bool holds_against_supersonic_flow;
};

template <int dim, typename BoundaryState>
class FluxOfBoundaryState : public BoundaryCondition<dim>
{
public:
  FluxOfBoundaryState(const Gas<dim> &gas, const BoundaryState &boundary_state)
      : gas(gas), boundary_state(boundary_state)
  {
  }

  State<dim> flux(const State<dim> &w, const BoundaryPoint<dim> &point) const override
  {
    return gas.flux(boundary_state(gas, w, point), point.normal);
  }

  StateMatrix<dim> linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                             const Linearization /*linearization*/) const override
  {
    return derivatives(
        gas.flux(boundary_state(gas, variables<n_equations<dim>>(w), point), point.normal));
  }

private:
  Gas<dim> gas;
  BoundaryState boundary_state;
};
} // namespace

template <int dim>
std::shared_ptr<const BoundaryCondition<dim>> total_pressure_inlet(const Gas<dim> &gas,
                                                                   StateField<dim> state)
{
  return std::make_shared<FluxOfBoundaryState<dim, Inlet<dim>>>(gas, Inlet<dim>{std::move(state)});
}

template <int dim>
std::shared_ptr<const BoundaryCondition<dim>>
pressure_outlet(const Gas<dim> &gas, ScalarField<dim> pressure,
                const bool holds_against_supersonic_flow)
{
  return std::make_shared<FluxOfBoundaryState<dim, Outlet<dim>>>(
      gas, Outlet<dim>{std::move(pressure), holds_against_supersonic_flow});
}

std::shared_ptr<const BoundaryCondition<2>> mass_flux_outlet(const Gas<2> &gas,
                                                             const Direction<2> &mass_flux)
{
  return make_boundary_condition<2>(
      [gas, mass_flux](const auto &w, const BoundaryPoint<2> &point)
      {
        using std::sqrt;
        auto flux = gas.flux(w, point.normal);
        const auto pressure = gas.pressure(w);
        const auto sound_speed = sqrt(gas.gamma * pressure / w[0]);
        const auto lack = mass_flux * point.normal - flux[0];
        flux[3] += lack * (w[3] + pressure - sound_speed * flux[0]) / w[0];
        for (unsigned int d = 0; d < 2; ++d)
          flux[1 + d] += lack * (w[1 + d] / w[0] - sound_speed * point.normal[d]);
        flux[0] += lack;
        return flux;
      });
}

template std::shared_ptr<const BoundaryCondition<2>> total_pressure_inlet<2>(const Gas<2> &,
                                                                             StateField<2>);
template std::shared_ptr<const BoundaryCondition<2>> pressure_outlet<2>(const Gas<2> &,
                                                                        ScalarField<2>, bool);
template std::shared_ptr<const BoundaryCondition<3>> total_pressure_inlet<3>(const Gas<3> &,
                                                                             StateField<3>);
template std::shared_ptr<const BoundaryCondition<3>> pressure_outlet<3>(const Gas<3> &,
                                                                        ScalarField<3>, bool);
} // namespace fulmar::internal
