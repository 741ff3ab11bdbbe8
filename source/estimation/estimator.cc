#include "estimator.h"

#include "assemblers/functional.h"
#include "assemblers/residual.h"
#include "assemblers/strong_residuals.h"
#include "fe/projection.h"
#include "local_reconstruction.h"
#include "mixing_errors.h"
#include "solvers/positivity.h"

namespace fulmar::internal
{
namespace
{
/// Of each component of a vector, in a cell and on its boundary.
template <int dim>
std::array<State<dim>, 2> norms_in(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                                   const Vector &vector)
{
  thread_local std::vector<State<dim>> values;
  evaluate_everywhere(space, cell, vector.begin() + cell.offset, values);
  return volume_and_boundary_norms(space, cell, values);
}

/// The residual's norms times those of its weight, summed over the components.
template <std::size_t m>
double cauchy_schwarz(const std::array<PointVector<m>, 2> &residual,
                      const std::array<PointVector<m>, 2> &weight)
{
  return dot(residual[0], weight[0]) + dot(residual[1], weight[1]);
}
} // namespace

template <int dim>
Estimator<dim>::Estimator(const Discretization<dim> &discretization, const Vector &w,
                          const Linearization linearization, const Reconstruction reconstruction,
                          const EstimatorControl &control, const LinearizedSystem<dim> *own_system)
    : discretization(discretization), w(w), reconstruction(reconstruction),
      enriched(discretization.space.enriched()),
      system({*enriched, discretization.problem}, linearization),
      algebraic_residual(assemble_residual(discretization, w)),
      state(change_degrees(discretization.space, w, *enriched)),
      residual(assemble_residual(system.discretization, state)),
      viscous_residual(assemble_viscous_residual(system.discretization, state))
{
  if (!std::isfinite(system.residual_norm(residual)))
  {
    // A polynomial may be unphysical between its own quadrature points.
    make_physical(system.discretization, state, State<dim>{});
    residual = assemble_residual(system.discretization, state);
    viscous_residual = assemble_viscous_residual(system.discretization, state);
  }
  find_shocks(control.vortex_cells);
  tolerance.reduction = control.reduction;
  system.progress = control.progress;
  system.assemble(state);
  if (own_system != nullptr && reconstruction == Reconstruction::global)
    system.factorize_above(*own_system);
  better_state = reconstruction == Reconstruction::global
                     ? take_newton_step(control.step_guess)
                     : reconstruct_state_locally(system, state);
  measure_state();
  // A shock spoils the Newton step, unless it has a profile.
  if (has_shocks && !has_profiles())
    return;
  better_residual = assemble_residual(system.discretization, better_state);
  has_sound_step =
      !has_shocks || system.residual_norm(better_residual) < system.residual_norm(residual);
  if (has_shocks && has_sound_step)
    viscous_residual = assemble_viscous_residual(system.discretization, better_state);
}

template <int dim>
void Estimator<dim>::measure_state()
{
  const Vector weight = highest_modes(better_state);
  const StrongResiduals<dim> strong(system.discretization, state);
  const GhostValues ghosts(state);
  state_norms.resize(enriched->cells().size());
  enriched->loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        state_norms[cell.index] = {volume_and_boundary_norms(*enriched, cell, strong.primal(cell)),
                                   norms_in(*enriched, cell, weight)};
      });
}

template <int dim>
bool Estimator<dim>::has_profiles() const
{
  const auto &choice = discretization.problem.shock_capturing;
  return choice && choice->has_profiles();
}

template <int dim>
void Estimator<dim>::find_shocks(const std::vector<bool> &vortex_cells)
{
  constexpr double least_share = 0.1;
  for (const SpaceCell<dim> &cell : enriched->cells())
  {
    shocked_cells.push_back((vortex_cells.empty() || !vortex_cells[cell.index]) &&
                            cell_product(cell, viscous_residual, viscous_residual) >
                                least_share * least_share * cell_product(cell, residual, residual));
    has_shocks = has_shocks || shocked_cells.back();
  }
  has_shocks = dealii::Utilities::MPI::logical_or(has_shocks, enriched->communicator());
}

template <int dim>
Vector Estimator<dim>::take_newton_step(const std::vector<double> &guess)
{
  Vector step = enriched->make_vector();
  Vector defect = residual;
  defect *= -1;
  state_reduction = system.solve_from(guess, step, defect, false, tolerance).reduction();

  const std::vector<double> fractions =
      safe_step_fractions(system.discretization, state, step, 0.5);
  step.scale(enriched->cellwise_vector([&](const auto &cell) { return fractions[cell.index]; }));
  step += state;
  return step;
}

template <int dim>
Vector Estimator<dim>::highest_modes(const Vector &u) const
{
  const HpSpace<dim> &space = discretization.space;
  Vector result = u;
  result -= change_degrees(space, change_degrees(*enriched, u, space), *enriched);
  return result;
}

template <int dim>
Estimate<dim> Estimator<dim>::estimate(const Functional<dim> &functional, const Vector &z,
                                       const std::vector<double> &guess)
{
  const HpSpace<dim> &space = discretization.space;
  Assert(space.holds(z), dealii::ExcMessage("The adjoint is of another space."));
  const Vector adjoint = change_degrees(space, z, *enriched);
  Vector adjoint_residual = enriched->make_vector();
  system.matrix().multiply(adjoint_residual, adjoint, true);
  adjoint_residual.sadd(-1, assemble_functional_derivative(system.discretization, functional, state,
                                                           system.linearization));

  Estimate<dim> result;
  if (reconstruction == Reconstruction::global)
  {
    result.adjoint = enriched->make_vector();
    // The correction is linear in the adjoint's error, unless the state's step multiplies it.
    LinearTolerance adjoint_tolerance = tolerance;
    adjoint_tolerance.reduction *= has_shocks ? 0.1 : 1;
    result.unsolved_share =
        system.solve_from(guess, result.adjoint, adjoint_residual, true, adjoint_tolerance)
            .reduction() *
        (has_shocks ? 1 : std::sqrt(state_reduction));
  }
  else
    result.adjoint = solve_local_adjoint_problems(system, adjoint_residual);
  result.adjoint += adjoint;

  const Vector adjoint_weight = highest_modes(result.adjoint);
  const Vector state_weight = highest_modes(better_state);
  const std::vector<double> values = functional_by_cell(discretization, functional, w);
  const std::vector<double> enriched_values =
      functional_by_cell(system.discretization, functional, state);
  const std::vector<WeightedViscosity> viscous_parts =
      weighted_viscosity(system.discretization, state, result.adjoint);
  const std::vector<double> sources = weighted_source(discretization, w, z);
  const std::vector<double> enriched_sources =
      weighted_source(system.discretization, state, adjoint);
  const StrongResiduals<dim> strong(system.discretization, state);
  const GhostValues state_ghosts(state);
  const GhostValues adjoint_ghosts(adjoint);

  result.cells.resize(space.cells().size());
  enriched->loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        CellEstimate<dim> &part = result.cells[cell.index];
        part.primal = -cell_product(cell, residual, adjoint_weight);
        part.adjoint = cell_product(cell, adjoint_residual, state_weight);
        part.geometry = enriched_values[cell.index] - values[cell.index] -
                        cell_product(cell, residual, adjoint) +
                        cell_product(space.cell(cell.index), algebraic_residual, z);
        part.source = enriched_sources[cell.index] - sources[cell.index];

        part.viscosity = viscous_parts[cell.index].rest;
        part.profile = viscous_parts[cell.index].profile;
        part.primal_residuals = state_norms[cell.index].residual;
        part.adjoint_residuals = volume_and_boundary_norms(
            *enriched, cell, strong.adjoint(cell, functional, adjoint, system.linearization));
        part.bound =
            (cauchy_schwarz(part.primal_residuals, norms_in(*enriched, cell, adjoint_weight)) +
             cauchy_schwarz(part.adjoint_residuals, state_norms[cell.index].weight)) /
                2 +
            std::abs(part.viscosity + part.profile);
      });

  add_nonlinear_errors(z, result);

  for (const CellEstimate<dim> &part : result.cells)
  {
    result.eta_I += part.signed_error();
    result.eta_II += part.bound;
  }
  result.eta_I = dealii::Utilities::MPI::sum(result.eta_I, space.communicator());
  result.eta_II = dealii::Utilities::MPI::sum(result.eta_II, space.communicator());
  result.has_sound_step = has_sound_step && reconstruction == Reconstruction::global;
  result.value = space.sum(values);
  result.algebraic_error = std::abs(algebraic_residual * z);

  result.correction = correction(functional, result);
  return result;
}

template <int dim>
bool Estimator<dim>::improve_adjoint(const Functional<dim> &functional, Vector &adjoint,
                                     const double accuracy)
{
  const Vector derivative = assemble_functional_derivative(system.discretization, functional, state,
                                                           system.linearization);
  return system.solve_transposed(adjoint, derivative, {0, accuracy * derivative.l2_norm()})
      .converged;
}

template <int dim>
void Estimator<dim>::add_nonlinear_errors(const Vector &z, Estimate<dim> &estimate) const
{
  const std::vector<double> jets = jet_errors(discretization, w, z);
  if (!has_profiles())
  {
    for (unsigned int k = 0; k < jets.size(); ++k)
      estimate.cells[k].mixing = jets[k];
    return;
  }

  // Newton's step may set off waves along a slip line, so its error is taken before the step. One
  // degree more keeps this share of it, and the correction leaves the next.
  constexpr double slip_line_decay = 0.78;
  constexpr double slip_line_remainder = 0.15;

  // In sound speeds. Smaller jumps are the ripples of a flow that is smooth but for its entropy.
  constexpr double least_shear = 1e-3;

  const std::vector<double> slip_lines = slip_line_errors(discretization, w, z);
  const std::vector<double> shears = shear_jumps(system.discretization, best_guess());
  const std::vector<double> shocks =
      shock_smearing_errors(system.discretization, best_guess(), estimate.adjoint);
  for (unsigned int k = 0; k < jets.size(); ++k)
  {
    CellEstimate<dim> &part = estimate.cells[k];
    part.smearing = part.is_in_profile() ? shocks[k] : 0;
    if (shocked_cells[k] && part.is_in_profile())
      continue;
    part.slip_line = slip_line_decay * slip_lines[k];
    part.mixing = jets[k] + slip_line_remainder * std::abs(part.slip_line);
    part.is_smooth_shear = shears[k] < least_shear;
  }
}

template <int dim>
double Estimator<dim>::correction(const Functional<dim> &functional,
                                  const Estimate<dim> &estimate) const
{
  if (reconstruction == Reconstruction::local)
    return estimate.eta_I;

  std::vector<double> nonlinear_errors;
  for (const CellEstimate<dim> &cell : estimate.cells)
    nonlinear_errors.push_back(cell.slip_line + cell.smearing);

  // At the better state the remainder is of third order, unless a shock has spoilt its Newton step.
  return evaluate_functional(system.discretization, functional, best_guess()) -
         (has_sound_step ? better_residual : residual) * estimate.adjoint +
         viscous_residual * estimate.adjoint + enriched->sum(nonlinear_errors) - estimate.value;
}

template class Estimator<2>;
template class Estimator<3>;
} // namespace fulmar::internal
