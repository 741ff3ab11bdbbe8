#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/physics/shock_sensor.h>

namespace fulmar::internal
{
/// The term \f$\int_K D \nabla(\rho, \rho v, \rho H) : \nabla\varphi\f$ of one cell's state.
template <int dim>
class CellDiffusion
{
public:
  using Tensor = dealii::SymmetricTensor<2, dim>;

  CellDiffusion(const Gas<dim> &gas, const SpaceCell<dim> &cell, const double *coefficients);

  /// At each quadrature point, with derivatives in space.
  const std::vector<StateAndGradient<dim>> &states() const { return points; }

  void add_residual(const Tensor &diffusivity, double *residual) const;

  /// The derivative of that for a fixed diffusivity, stored by columns.
  std::vector<double> derivative(const Tensor &diffusivity) const;

  /// result += the derivative by the coefficients of a function of the state at point q.
  void add_chain_rule(unsigned int q, const StateAndGradient<dim> &by, double *result) const;

private:
  Gas<dim> gas;
  const SpaceCell<dim> &cell;
  std::vector<StateAndGradient<dim>> points;
};
} // namespace fulmar::internal
