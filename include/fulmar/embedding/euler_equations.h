#pragma once

#include <fulmar/physics/boundary_kinds.h>
#include <fulmar/physics/outputs.h>
#include <fulmar/physics/source_term.h>

namespace fulmar
{
/// The steady Euler equations of a perfect gas, with their numerical flux and boundary conditions.
template <int dim>
class EulerEquations
{
public:
  /**
   * With the gas and flux of the context, and a built-in condition for each boundary id named.
   * Throws InputError.
   */
  explicit EulerEquations(
      const BoundaryContext<dim> &context = {},
      const std::map<dealii::types::boundary_id, std::string> &condition_names = {});

  const Gas<dim> &gas() const { return perfect_gas; }
  const std::shared_ptr<const NumericalFlux<dim>> &flux() const { return numerical_flux; }

  /// Each boundary id of the mesh needs a condition, which may be of the application's own class.
  std::map<dealii::types::boundary_id, std::shared_ptr<const BoundaryCondition<dim>>> boundaries;

  /// Whether cells at shocks get artificial viscosity, by the size of their residual.
  bool shock_capturing = true;

  /// Optional: the right-hand side of the equations, as from make_source_term().
  std::shared_ptr<const SourceTerm<dim>> source;

private:
  // The conditions have copies of these, so they cannot change.
  Gas<dim> perfect_gas;
  std::shared_ptr<const NumericalFlux<dim>> numerical_flux;
};

// By the names that a parameter file uses. An unknown name gets an InputError that lists the known
// ones. <fulmar/physics/differentiated.h> makes each of the three from a formula instead.

/// Such as "roe".
template <int dim>
std::shared_ptr<const NumericalFlux<dim>> built_in_flux(const std::string &name,
                                                        const Gas<dim> &gas = {});

/// Such as "wall" or "far field".
template <int dim>
std::shared_ptr<const BoundaryCondition<dim>>
built_in_condition(const std::string &name, const BoundaryContext<dim> &context = {});

/// Such as "drag" or "mass_flow".
template <int dim>
std::shared_ptr<const Functional<dim>> built_in_output(const std::string &name,
                                                       const OutputContext<dim> &context = {});
} // namespace fulmar
