#pragma once

#include <fulmar/physics/gas.h>

#include <deal.II/base/symmetric_tensor.h>

namespace fulmar::internal
{
/// A state, followed by its derivative in each direction.
template <int dim, typename Number = double>
using StateAndGradient = std::array<State<dim, Number>, dim + 1>;

/// A function of a StateAndGradient, with its derivatives by all of that.
template <int dim>
struct PointDerivative
{
  double value = 0;
  StateAndGradient<dim> by{};
};

/**
 * The square of the relative error in pressure that the residual builds up while the fluid crosses
 * a cell, \f$s = (v \cdot \nabla p + \gamma p \nabla \cdot v)\, h / (\gamma p c)\f$. It falls like
 * \f$h^{p+1}\f$ in smooth flow, and is blind to slip lines. It is zero where the flow expands, and
 * well below the speed of sound.
 */
template <int dim>
struct ShockSensor
{
  Gas<dim> gas;

  /// In which the cell's edges have unit length.
  dealii::SymmetricTensor<2, dim> metric;

  /// Whether a shock is known to be near, so that slow flow counts too.
  bool is_at_shock = false;

  /// Whether the flow is fast enough for the sensor to be other than zero.
  bool may_respond(const State<dim> &w) const;

  /// In an axisymmetric flow the divergence has the radial velocity times `inverse_radius`.
  double value(const StateAndGradient<dim> &w, double inverse_radius) const;
  PointDerivative<dim> derivative(const StateAndGradient<dim> &w, double inverse_radius) const;
};

/**
 * The derivative of \f$\rho H = E + p\f$ in one direction. Viscosity acts on it in place of E, so
 * that a shock keeps the total enthalpy.
 */
template <int dim>
PointDerivative<dim> enthalpy_slope(const Gas<dim> &gas, const StateAndGradient<dim> &w,
                                    unsigned int direction);
} // namespace fulmar::internal
