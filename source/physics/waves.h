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
    Number speed_square = velocity[0] * velocity[0];
    for (int d = 1; d < dim; ++d)
      speed_square += velocity[d] * velocity[d];
    return Waves(gas, velocity,
                 gas.gamma * w[dim + 1] * volume - (gas.gamma - 1) / 2 * speed_square, normal);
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
    const auto [pressure_change, velocity_change] = changes_by(v);
    const Number slowness = 1. / sound_speed;
    const Number compression = pressure_change * slowness;

    // Every wave moves with the fluid, and the two acoustic ones get the difference added.
    const Number convective = g_convective(normal_velocity);
    const Number forward = (g(Number(normal_velocity + sound_speed)) - convective) *
                           (0.5 * (compression + velocity_change));
    const Number backward = (g(Number(normal_velocity - sound_speed)) - convective) *
                            (0.5 * (compression - velocity_change));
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
    const auto [pressure_change, velocity_change] = changes_by(v);
    State<dim, Number> result;
    result[0] = normal_velocity * v[0] + velocity_change;
    for (int d = 0; d < dim; ++d)
      result[1 + d] =
          normal_velocity * v[1 + d] + velocity_change * velocity[d] + pressure_change * normal[d];
    result[dim + 1] = normal_velocity * (v[dim + 1] + pressure_change) + velocity_change * enthalpy;
    return result;
  }

  /// What a change of the state does to the pressure, and to the normal velocity times the density.
  std::array<Number, 2> changes_by(const State<dim, Number> &v) const
  {
    Number energy_change = kinetic_energy * v[0] + v[dim + 1];
    Number velocity_change = -normal_velocity * v[0];
    for (int d = 0; d < dim; ++d)
    {
      energy_change -= velocity[d] * v[1 + d];
      velocity_change += normal[d] * v[1 + d];
    }
    return {{(gamma - 1) * energy_change, velocity_change}};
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
