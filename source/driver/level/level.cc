#include "level.h"

#include <fulmar/internal/flow_integral.h>

#include <list>

#include "assemblers/functional.h"
#include "assemblers/residual.h"
#include "error_history.h"
#include "fe/projection.h"
#include "output_values.h"
#include "solvers/adjoint_solver.h"
#include "solvers/positivity.h"
#include "wing_tips.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
unsigned int highest_boundary_degree(const HpSpace<dim> &space)
{
  unsigned int degree = 1;
  for (const SpaceCell<dim> &cell : space.cells())
    if (cell.iterator->at_boundary())
      degree = std::max(degree, cell.degree);
  return dealii::Utilities::MPI::max(degree, space.communicator());
}

template <int dim>
bool has_rough_volume_integrand(const Functional<dim> &functional)
{
  const auto *integral = dynamic_cast<const FlowIntegral<dim> *>(&functional);
  return functional.acts_on_volume() && integral != nullptr && integral->roughness &&
         integral->roughness({}).needs_division();
}
} // namespace

template <int dim>
Level<dim>::Level(const Run<dim> &run, const LevelStart<dim> &start)
    : run(run), adaptor(start.adaptor), hp_space(start.guesses.space),
      expected_error(start.expected_error), diffusivity(start.diffusivity),
      accuracy(solve_accuracy(run.settings, run.flow_case, expected_error, diffusivity)),
      problem(run.flow_case.problem),
      system({*hp_space, problem}, run.settings.solver.linearization == "jacobian"
                                       ? Linearization::jacobian
                                       : Linearization::flux_matrix),
      w(start.guesses.vectors[0]), adjoints(start.other_adjoints),
      enriched_guesses(start.enriched_guesses), slope_guesses(start.slope_guesses)
{
  for (unsigned int k = 1; k < start.guesses.vectors.size(); ++k)
    adjoints[run.settings.goal.targets[k - 1]] = start.guesses.vectors[k];
  if (start.shock_capturing)
    problem.shock_capturing = start.shock_capturing;
  else if (const auto with_profiles = problem.shock_capturing->with_profiles(diffusivity))
    problem.shock_capturing = with_profiles;
  if constexpr (dim == 3)
  {
    tip_cells = cells_at_wing_tips(run.flow_case.geometry, space());
    if (!start.shock_capturing && !run.flow_case.geometry.wing_tips.empty())
      damp_vortices(tip_cells, run.flow_case.free_stream.mach, problem);
  }
  make_physical(system.discretization, w, run.flow_case.free_stream.state());
}

template <int dim>
LinearProgress Level<dim>::watched_progress(const std::string &solve) const
{
  return [&watch = run.session.watch, print = run.console.linear_progress(solve)](
             const unsigned int iteration, const double residual)
  {
    print(iteration, residual);
    if (iteration % 8 == 0)
      watch.poll();
  };
}

template <int dim>
void Level<dim>::solve_flow(const double initial_cfl, const unsigned int most_steps)
{
  run.console.begin_phase("flow");
  NonlinearControl control;
  const auto adopt = [this](const std::shared_ptr<const ShockCapturing<dim>> &changed)
  {
    if (changed)
      problem.shock_capturing = changed;
    return changed != nullptr;
  };
  control.adjust_problem = [&](const Vector &state)
  { return adopt(problem.shock_capturing->held(discretization(), state)); };
  control.add_dissipation = [&](const std::vector<bool> &cells)
  { return adopt(problem.shock_capturing->reinforced(cells)); };
  control.adjust_problem(w);
  control.initial_cfl = initial_cfl;
  control.max_steps = std::min(run.settings.solver.max_steps, most_steps);
  control.progress = [this](const NonlinearState &state)
  {
    run.console.progress(state);
    run.session.watch.poll();
  };
  system.progress = watched_progress("flow");

  // The adjoints know what the outputs need. Without them the norm must stand for that.
  const double allowed = accuracy.flow_error;
  const std::vector<std::string> &targets = run.settings.goal.targets;
  const bool has_adjoints = adjoints.count(targets[0]) != 0;
  const double norm_error = has_adjoints ? accuracy.norm_error : 0.1 * allowed;
  control.tolerance = std::max(round_off_residual(space()),
                               norm_error * run.flow_case.free_stream.dynamic_pressure() /
                                   run.flow_case.target_scale(run.settings));
  if (allowed > 0)
    control.output_error = [&](const Vector &residual)
    {
      double largest = 0;
      if (has_adjoints)
        for (const std::string &target : targets)
          largest =
              std::max(largest, weight_of(target, run.settings) *
                                    weighted_residual(space(), residual, adjoints.at(target)));
      return largest / allowed;
    };

  const NonlinearState state = solve_nonlinear(system, w, control);
  n_steps += state.n_steps;
  if (!state.converged)
  {
    std::ostringstream message;
    message << std::setprecision(2) << "The flow solver stopped after " << state.n_steps
            << " steps at a residual of " << state.residual << '.';
    if (const std::string doubt = audit_flow(run.flow_case, discretization(), w).doubt;
        !doubt.empty())
      message << " In its last state: " << doubt;
    throw ComputationError(message.str());
  }
}

template <int dim>
Vector Level<dim>::newton_step()
{
  run.console.begin_phase("flow");
  if (const auto held = problem.shock_capturing->held(discretization(), w))
    problem.shock_capturing = held;
  system.assemble(w);
  system.progress = watched_progress("flow");
  Vector step = space().make_vector();
  constexpr LinearTolerance rough = {3e-3, 0, 100};
  system.solve(step, assemble_residual(discretization(), w), rough);
  step *= -1;
  return step;
}

template <int dim>
void Level<dim>::solve_adjoint(const std::string &output)
{
  run.console.begin_phase("adjoint");
  if (!std::exchange(is_linearized_at_solution, true))
    system.assemble(w);
  Vector &z = adjoints.try_emplace(output, space().make_vector()).first->second;
  system.progress = watched_progress(output + " adjoint");
  internal::solve_adjoint(system, *estimated_functional(output), w, z, accuracy.adjoint);
}

template <int dim>
void Level<dim>::estimate_error(const std::string &output)
{
  Assert(is_linearized_at_solution, dealii::ExcMessage("The adjoint must be solved first."));
  run.console.begin_phase("estimate");
  if (!estimator)
  {
    estimator.emplace(system.discretization, w, system.linearization,
                      run.settings.adaptation.reconstruction == "global" ? Reconstruction::global
                                                                         : Reconstruction::local,
                      EstimatorControl{accuracy.enriched, watched_progress("estimate"),
                                       enriched_guesses[state_change_name], tip_cells},
                      &system);
    for (const SpaceCell<dim> &cell : space().cells())
      regularities.push_back(estimated_flow().regularity(cell));
  }

  const std::shared_ptr<const Functional<dim>> linearized = estimated_functional(output);
  const Functional<dim> &functional = *linearized;
  Estimate<dim> estimate =
      estimator->estimate(functional, adjoints.at(output), enriched_guesses[output]);

  ErrorSums sums = sum_errors(estimate, regularities, space().communicator());
  sums.is_root_mean_square = run.flow_case.outputs.at(output).functional->is_root_mean_square();
  sums.has_rough_integrand = has_rough_volume_integrand(functional);
  // A shock about an axis is curved or has a varying flow behind it, even at a cone.
  sums.is_first_order =
      has_shock_from_kink() || (space().mesh().is_axisymmetric && diffusivity == 0 && has_shocks());
  sums.has_wide_shocks = run.flow_case.has_tetrahedra();
  if constexpr (dim == 3)
    if (run.flow_case.geometry.has_kinks)
      sums.kink_degree = highest_boundary_degree(space());
  outputs[output] = {std::move(estimate), sums, error_bar(sums)};
}

template <int dim>
void Level<dim>::cross_check(LevelResult &result, const std::vector<LevelResult> &earlier,
                             const unsigned int n_meshes)
{
  for (auto &[name, output] : outputs)
    if (Coefficient &coefficient = result.coefficients.at(name); coefficient.error)
    {
      output.bar = error_bar(output.sums, history_of(name, coefficient.value, earlier, n_meshes));
      coefficient.error_parts.discretization = output.bar.discretization;
      coefficient.error = coefficient.error_parts.sum();
    }
}

template <int dim>
std::shared_ptr<const Functional<dim>>
Level<dim>::estimated_functional(const std::string &output) const
{
  return estimated_integral(discretization(), run.flow_case.outputs.at(output).functional, w,
                            run.flow_case.round_off_error());
}

template <int dim>
LevelResult Level<dim>::result() const
{
  LevelResult result;
  for (const auto &[name, output] : run.flow_case.outputs)
  {
    Coefficient &coefficient = result.coefficients[name];
    coefficient.value = coefficient.uncorrected =
        output.vanishes ? 0 : output_value(discretization(), *output.functional, w);
    if (output.vanishes)
      coefficient.error = 0;
  }
  for (const auto &[name, output] : outputs)
  {
    const CaseOutput<dim> &definition = run.flow_case.outputs.at(name);
    Coefficient &coefficient = result.coefficients[name];
    coefficient.eta_I = output.estimate.eta_I;
    coefficient.eta_II = output.estimate.eta_II;
    coefficient.error_parts = {output.bar.discretization, output.bar.geometry,
                               output.bar.algebraic +
                                   definition.scale * run.flow_case.round_off_error()};
    if (!output.sums.is_root_mean_square)
      coefficient.value += output.estimate.correction;
    if constexpr (dim == 3)
      if (definition.is_force)
        coefficient.error_parts.geometry +=
            run.flow_case.geometry.surface_error(run.flow_case.free_stream);
    coefficient.error_parts.far_field =
        definition.is_force ? run.flow_case.far_field_error(result) : 0;
    coefficient.error = coefficient.error_parts.sum();
  }

  describe_space(result);
  result.seconds = run.console.seconds();
  result.n_nonlinear_steps = n_steps;
  result.n_linear_iterations = system.n_iterations() + (estimator ? estimator->n_iterations() : 0);
  return result;
}

template <int dim>
FlowAudit Level<dim>::audit(const double error) const
{
  std::vector<const Vector *> weights;
  std::list<Vector> scaled_adjoints;
  for (const std::string &target : run.settings.goal.targets)
    weights.push_back(
        &(scaled_adjoints.emplace_back(adjoints.at(target)) *= weight_of(target, run.settings)));
  return audit_flow(run.flow_case, discretization(), w, weights,
                    std::max(error, run.settings.goal.tolerance));
}

template <int dim>
std::vector<std::string> Level<dim>::blind_outputs() const
{
  std::vector<std::string> names;
  const double round_off = run.flow_case.round_off_error();
  for (const auto &[name, output] : outputs)
  {
    // A flat wall along the stream has no drag, and a root mean square has no slope at zero.
    const CaseOutput<dim> &definition = run.flow_case.outputs.at(name);
    const bool may_vanish = definition.is_force ? !run.flow_case.force_boundaries.empty()
                                                : definition.functional->is_root_mean_square();
    if (!may_vanish && std::abs(output.estimate.value) <= round_off &&
        adjoints.at(name).linfty_norm() <= round_off)
      names.push_back(name);
  }
  return names;
}

template <int dim>
void Level<dim>::describe_space(LevelResult &result) const
{
  namespace mpi = dealii::Utilities::MPI;
  const MPI_Comm communicator = space().communicator();
  result.n_unknowns = space().dof_handler().n_dofs();
  result.n_cells = space().mesh().triangulation->n_global_active_cells();
  result.min_degree = space().family().max_degree();
  double work = 0;
  for (const SpaceCell<dim> &cell : space().cells())
  {
    result.min_degree = std::min(result.min_degree, cell.degree);
    result.max_degree = std::max(result.max_degree, cell.degree);
    work += std::pow(n_enriched_unknowns(cell), 2);
  }
  result.min_degree = mpi::min(result.min_degree, communicator);
  result.max_degree = mpi::max(result.max_degree, communicator);
  const mpi::MinMaxAvg shares = mpi::min_max_avg(work, communicator);
  result.load_imbalance = shares.max / shares.avg - 1;
  result.matrix_megabytes = mpi::max(system.memory_consumption() / 1e6, communicator);
}

template <int dim>
std::vector<CellError> Level<dim>::cell_errors() const
{
  std::vector<WeightedEstimate<dim>> estimates;
  for (const std::string &target : run.settings.goal.targets)
    estimates.push_back({&outputs.at(target).estimate, weight_of(target, run.settings)});
  const FlowCase<dim> &flow_case = run.flow_case;
  const bool has_bow_shock = !flow_case.has_free_shocks() && !flow_case.geometry.bodies.empty();
  return estimated_flow().cell_errors(
      estimates, run.flow_case.has_profiles() && problem.shock_capturing->with_profiles(0),
      has_bow_shock ? std::optional(flow_case.free_stream.drag_direction()) : std::nullopt);
}

template <int dim>
std::map<std::string, double> Level<dim>::tip_errors() const
{
  std::map<std::string, double> errors;
  for (const auto &[name, output] : outputs)
    if (const double sum = output.sums.captured[Regularity::tip_vortex]; sum > 0)
      errors[name] = sum;
  return errors;
}

template <int dim>
TargetBars Level<dim>::target_bars() const
{
  TargetBars largest;
  for (const std::string &target : run.settings.goal.targets)
  {
    const ErrorBar &bar = outputs.at(target).bar;
    const double weight = weight_of(target, run.settings);
    largest.profiles = std::max(largest.profiles, weight * bar.profile);
    largest.mesh = std::max(largest.mesh, weight * bar.mesh);
  }
  return largest;
}

template <int dim>
LevelStart<dim> Level<dim>::solution() const
{
  LevelStart<dim> start{adaptor, {hp_space, {w}}, expected_error, problem.shock_capturing};
  start.diffusivity = diffusivity;
  for (const std::string &target : run.settings.goal.targets)
    if (const auto adjoint = adjoints.find(target); adjoint != adjoints.end())
      start.guesses.vectors.push_back(adjoint->second);
  return start;
}

template <int dim>
LevelStart<dim> Level<dim>::reconstruction() const
{
  LevelStart<dim> start{
      adaptor, {estimator->enriched_space(), {estimator->best_guess()}}, expected_error};
  start.diffusivity = diffusivity;
  for (const std::string &target : run.settings.goal.targets)
    start.guesses.vectors.push_back(outputs.at(target).estimate.adjoint);
  return start;
}

template <int dim>
NamedVectors Level<dim>::enriched_changes() const
{
  NamedVectors changes;
  (changes[state_change_name] = estimator->reconstructed_state()) -=
      change_degrees(space(), w, enriched_space());
  for (const auto &[name, output] : outputs)
    (changes[name] = output.estimate.adjoint) -=
        change_degrees(space(), adjoints.at(name), enriched_space());
  return changes;
}

template <int dim>
bool Level<dim>::has_shocks() const
{
  const auto is_at_shock = [&](const SpaceCell<dim> &cell)
  { return estimator->is_at_shock(cell.index); };
  return dealii::Utilities::MPI::logical_or(
      std::any_of(space().cells().begin(), space().cells().end(), is_at_shock),
      space().communicator());
}

template <int dim>
bool Level<dim>::has_shock_from_kink() const
{
  // A transonic shock may cross a wing's kinks, but does not start from them.
  if (run.flow_case.has_tetrahedra() && run.flow_case.has_free_shocks())
    return false;
  return dealii::Utilities::MPI::logical_or(
      diffusivity == 0 &&
          std::count(regularities.begin(), regularities.end(), Regularity::shock_origin) != 0,
      space().communicator());
}

template <int dim>
EnrichedFlow<dim> Level<dim>::enriched_flow()
{
  system.progress = watched_progress("derivative");
  EnrichedFlow<dim> flow{{*estimator->enriched_space(), problem},
                         estimator->best_guess(),
                         {},
                         system,
                         w,
                         slope_guesses};
  for (auto &[name, output] : outputs)
  {
    if (accuracy.wall_adjoint > 0 && !std::exchange(output.has_improved_adjoint, true) &&
        !estimator->improve_adjoint(*estimated_functional(name), output.estimate.adjoint,
                                    accuracy.wall_adjoint))
      run.console.warn("The adjoint of " + name + " stalled, so its derivatives may be rough.");
    flow.adjoints[name] = &output.estimate.adjoint;
  }
  return flow;
}

template <int dim>
void Level<dim>::discard_factors()
{
  if (estimator)
    estimator->discard_factors();
  system.discard_factors();
}

template <int dim>
std::map<std::string, const Estimate<dim> *> Level<dim>::estimates() const
{
  std::map<std::string, const Estimate<dim> *> found;
  for (const auto &[name, output] : outputs)
    found[name] = &output.estimate;
  return found;
}

template class Level<2>;
template class Level<3>;
} // namespace fulmar::internal
