#pragma once

#include <fulmar/base/small_arrays.h>

#include <deal.II/base/tensor.h>

#include <cmath>

namespace fulmar
{
/// Density, momentum and total energy.
template <int dim, typename Number = double>
using State = PointVector<dim + 2, Number>;

template <int dim>
using StateMatrix = PointMatrix<dim + 2>;

template <int dim>
using Direction = dealii::Tensor<1, dim>;

namespace internal
{
/// The components of a state, a flux or an adjoint that belong to the momentum.
template <int dim>
Direction<dim> momentum(const State<dim> &w)
{
  Direction<dim> part;
  for (int d = 0; d < dim; ++d)
    part[d] = w[1 + d];
  return part;
}
} // namespace internal

/// A perfect gas, with \f$p = (\gamma-1)(E - \rho |v|^2/2)\f$.
template <int dim>
struct Gas
{
  double gamma = 1.4;

  State<dim> state(const double density, const Direction<dim> &velocity,
                   const double pressure) const
  {
    State<dim> w;
    w[0] = density;
    for (int d = 0; d < dim; ++d)
      w[1 + d] = density * velocity[d];
    w[dim + 1] = pressure / (gamma - 1) + density * velocity.norm_square() / 2;
    return w;
  }

  template <typename Number>
  Number pressure(const State<dim, Number> &w) const
  {
    Number momentum_square = 0;
    for (int d = 0; d < dim; ++d)
      momentum_square += w[1 + d] * w[1 + d];
    return (gamma - 1) * (w[dim + 1] - 0.5 * momentum_square / w[0]);
  }

  static Direction<dim> velocity(const State<dim> &w)
  {
    Direction<dim> v;
    for (int d = 0; d < dim; ++d)
      v[d] = w[1 + d] / w[0];
    return v;
  }

  State<dim> pressure_derivative(const State<dim> &w) const
  {
    const Direction<dim> v = velocity(w);
    State<dim> derivative;
    derivative[0] = v.norm_square() / 2;
    for (int d = 0; d < dim; ++d)
      derivative[1 + d] = -v[d];
    derivative[dim + 1] = 1;
    return internal::scaled(gamma - 1, derivative);
  }

  double sound_speed(const State<dim> &w) const { return std::sqrt(gamma * pressure(w) / w[0]); }

  double mach_number(const State<dim> &w) const { return velocity(w).norm() / sound_speed(w); }

  /// \f$p/\rho^\gamma\f$
  double entropy(const State<dim> &w) const { return pressure(w) / std::pow(w[0], gamma); }

  /// The pressure of the gas when it is brought to rest without loss.
  double total_pressure(const State<dim> &w) const
  {
    return pressure(w) *
           std::pow(1 + (gamma - 1) / 2 * std::pow(mach_number(w), 2), gamma / (gamma - 1));
  }

  /// False for NaN too.
  bool is_physical(const State<dim> &w) const { return w[0] > 0 && pressure(w) > 0; }

  /// \f$\sum_s f_s(w) n_s\f$, for n of any length.
  template <typename Number>
  State<dim, Number> flux(const State<dim, Number> &w, const Direction<dim> &n) const
  {
    const Number p = pressure(w);
    State<dim, Number> f;
    f[0] = 0;
    for (int d = 0; d < dim; ++d)
      f[0] += w[1 + d] * n[d];
    const Number normal_velocity = f[0] / w[0];
    for (int d = 0; d < dim; ++d)
      f[1 + d] = w[1 + d] * normal_velocity + p * n[d];
    f[dim + 1] = (w[dim + 1] + p) * normal_velocity;
    return f;
  }

  /// The derivative of flux() by w.
  StateMatrix<dim> flux_jacobian(const State<dim> &w, const Direction<dim> &n) const
  {
    // The loops are unrolled so that all entries stay in registers.
    const double volume = 1 / w[0];
    double normal_velocity = 0;
    State<dim> carried;
    State<dim> by_pressure{};
    // The density times the derivative of the normal velocity.
    State<dim> by_velocity{};
#pragma GCC unroll 3
    for (int d = 0; d < dim; ++d)
    {
      carried[1 + d] = w[1 + d] * volume;
      normal_velocity += carried[1 + d] * n[d];
      by_pressure[0] += (gamma - 1) / 2 * carried[1 + d] * carried[1 + d];
      by_pressure[1 + d] = (1 - gamma) * carried[1 + d];
      by_velocity[1 + d] = n[d];
    }
    carried[0] = 1;
    carried[dim + 1] = gamma * w[dim + 1] * volume - by_pressure[0];
    by_pressure[dim + 1] = gamma - 1;
    by_velocity[0] = -normal_velocity;

    StateMatrix<dim> jacobian;
#pragma GCC unroll 5
    for (int a = 0; a < dim + 2; ++a)
    {
      const double work = a == 0 ? 0 : a == dim + 1 ? normal_velocity : by_velocity[a];
#pragma GCC unroll 5
      for (int b = 0; b < dim + 2; ++b)
        jacobian[a][b] = carried[a] * by_velocity[b] + work * by_pressure[b];
      jacobian[a][a] += normal_velocity;
    }
    return jacobian;
  }
};
} // namespace fulmar
