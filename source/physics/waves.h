#pragma once

#include <fulmar/physics/gas.h>

namespace fulmar::internal
{
/// The eigensystem of the flux Jacobian P(w, n) for a unit normal.
template <int dim, typename Number>
struct Waves
{
  Waves(const Gas<dim> &gas, const std::array<Number, dim> &velocity, const Number &enthalpy,
        const Direction<dim> &normal)
      : gamma(gas.gamma), normal(normal), velocity(velocity), enthalpy(enthalpy)
  {
    using std::sqrt;
    for (int d = 0; d < dim; ++d)
    {
      kinetic_energy += 0.5 * velocity[d] * velocity[d];
      normal_velocity += velocity[d] * normal[d];
    }
    sound_speed = sqrt((gamma - 1) * (enthalpy - kinetic_energy));
  }

  static Waves of_state(const Gas<dim> &gas, const State<dim, Number> &w,
                        const Direction<dim> &normal)
  {
    const Number volume = 1. / w[0];
    std::array<Number, dim> velocity;
    for (int d = 0; d < dim; ++d)
      velocity[d] = w[1 + d] * volume;
    return Waves(gas, velocity, (w[dim + 1] + gas.pressure(w)) * volume, normal);
  }

  /// g(P) v, for a function g of the eigenvalues.
  template <typename Function>
  State<dim, Number> apply(const Function &g, const State<dim, Number> &v) const
  {
    return apply(g, g, v);
  }

  /// The same, with a function of its own for the waves that move with the fluid.
  template <typename Convective, typename Acoustic>
  State<dim, Number> apply(const Convective &g_convective, const Acoustic &g,
                           const State<dim, Number> &v) const
  {
    Number pressure_change = kinetic_energy * v[0] + v[dim + 1];
    Number velocity_change = -normal_velocity * v[0];
    for (int d = 0; d < dim; ++d)
    {
      pressure_change -= velocity[d] * v[1 + d];
      velocity_change += normal[d] * v[1 + d];
    }
    const Number slowness = 1. / sound_speed;
    pressure_change = (0.5 * (gamma - 1)) * pressure_change * slowness;

    // Every wave moves with the fluid, and the two acoustic ones get the difference added.
    const Number convective = g_convective(normal_velocity);
    const Number forward = (g(Number(normal_velocity + sound_speed)) - convective) *
                           (pressure_change + 0.5 * velocity_change);
    const Number backward = (g(Number(normal_velocity - sound_speed)) - convective) *
                            (pressure_change - 0.5 * velocity_change);
    const Number sum = (forward + backward) * slowness;
    const Number difference = forward - backward;

    State<dim, Number> result;
    result[0] = convective * v[0] + sum;
    for (int d = 0; d < dim; ++d)
      result[1 + d] = convective * v[1 + d] + sum * velocity[d] + difference * normal[d];
    result[dim + 1] = convective * v[dim + 1] + sum * enthalpy + difference * normal_velocity;
    return result;
  }

  /// P v
  State<dim, Number> transport(const State<dim, Number> &v) const
  {
    return apply([](const Number &speed) { return speed; }, v);
  }

  /// \f$P^+ a + P^- b\f$
  State<dim, Number> upwind(const State<dim, Number> &a, const State<dim, Number> &b) const
  {
    State<dim, Number> result =
        apply([](const Number &speed) { return speed > 0 ? speed : Number(0.); }, a);
    const State<dim, Number> incoming =
        apply([](const Number &speed) { return speed > 0 ? Number(0.) : speed; }, b);
    for (int c = 0; c < n_equations<dim>; ++c)
      result[c] += incoming[c];
    return result;
  }

  double gamma;
  Direction<dim> normal;
  std::array<Number, dim> velocity;
  Number enthalpy;
  Number kinetic_energy = 0.;
  Number normal_velocity = 0.;
  Number sound_speed = 0.;
};
} // namespace fulmar::internal
