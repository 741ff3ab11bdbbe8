#pragma once

#include <fulmar/internal/euler_problem.h>

#include "physics/shock_sensor.h"

namespace fulmar::internal
{
/// The mean over a cell of the metric in which its edges have unit length.
template <int dim>
dealii::SymmetricTensor<2, dim> edge_metric(const SpaceCell<dim> &cell)
{
  // The edges at a regular simplex's corner meet at 60 degrees.
  const double cosine = cell.iterator->reference_cell().is_simplex() ? 0.5 : 0;
  dealii::Tensor<2, dim> sum;
  for (const CellPoint<dim> &point : cell.points)
    for (unsigned int r = 0; r < dim; ++r)
      for (unsigned int s = 0; s < dim; ++s)
        sum += (r == s ? 1 : cosine) / point.weight *
               dealii::outer_product(point.metric[r], point.metric[s]);
  return dealii::symmetrize(sum) / cell.volume;
}

/// The cell's length along each of its axes.
template <int dim>
dealii::SymmetricTensor<2, dim> length_tensor(const dealii::SymmetricTensor<2, dim> &metric)
{
  const double scale = dealii::trace(metric);
  dealii::SymmetricTensor<2, dim> lengths;
  for (const auto &[value, axis] : dealii::eigenvectors(metric / scale))
    lengths += dealii::symmetrize(dealii::outer_product(axis, axis)) / std::sqrt(value * scale);
  return lengths;
}

/// Whether a cell's flow is fast enough for the ShockSensor.
template <int dim>
bool may_hold_shock(const Gas<dim> &gas, const SpaceCell<dim> &cell, const double *coefficients)
{
  const ShockSensor<dim> sensor{gas, {}};
  thread_local std::vector<State<dim>> values;
  cell.tables->values.evaluate(coefficients, values);
  return cell.degree > 0 && std::any_of(values.begin(), values.end(),
                                        [&](const State<dim> &w) { return sensor.may_respond(w); });
}

/// The term \f$\int_K D \nabla(\rho, \rho v, \rho H) : \nabla\varphi\f$ of one cell's state.
template <int dim>
class CellDiffusion
{
public:
  using Tensor = dealii::SymmetricTensor<2, dim>;

  CellDiffusion(const Gas<dim> &gas, const SpaceCell<dim> &cell, const double *coefficients);

  /// At each quadrature point, with derivatives in space.
  const std::vector<StateAndGradient<dim>> &states() const { return points; }

  /// D is `diffusivity`, plus `streamwise` times the projector on the local velocity.
  void add_residual(const Tensor &diffusivity, double streamwise, double *residual) const;

  /// The derivative of that for those two fixed, stored by columns.
  std::vector<double> derivative(const Tensor &diffusivity, double streamwise) const;

  /// result += the derivative by the coefficients of a function of the state at point q.
  void add_chain_rule(unsigned int q, const StateAndGradient<dim> &by, double *result) const;

private:
  /// Adds the derivative by the direction of the velocity.
  void add_turning(double streamwise, std::vector<double> &block) const;

  /// About an axis, the radial momentum's Laplacian has the term \f$-m_r / r^2\f$. Without it a
  /// shock could come to a point on the axis, ahead of a cone of dead air.
  double hoop_weight(const Tensor &diffusivity, unsigned int q) const;
  void add_hoop_residual(const Tensor &diffusivity, double *residual) const;
  void add_hoop_derivative(const Tensor &diffusivity, std::vector<double> &block) const;

  /// The derivative of \f$(\rho, \rho v, \rho H)\f$ in one direction.
  State<dim> diffused_slope(unsigned int q, unsigned int direction) const;

  Gas<dim> gas;
  const SpaceCell<dim> &cell;
  std::vector<StateAndGradient<dim>> points;
};
} // namespace fulmar::internal
