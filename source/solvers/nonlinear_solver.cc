#include "nonlinear_solver.h"

#include "assemblers/residual.h"
#include "fe/projection.h"
#include "positivity.h"

namespace fulmar::internal
{
namespace
{
constexpr double smallest_cfl = 1e-3;
constexpr double largest_cfl = 1e14;

/// Above this, the time step hardly changes the factors.
constexpr double newton_cfl = 1e3;

/// Above this a profile is still on the move, and old factors cost more iterations than they save.
constexpr double settled_residual = 0.03;

// A solve that idles for some steps, far above round-off, is circling. It gives up after many.
constexpr unsigned int circling_steps = 8;
constexpr double circling_residual = 1e-7;
constexpr unsigned int most_idle_steps = 60;
constexpr unsigned int most_additions_of_dissipation = 12;

/**
 * Takes as much of a step as keeps the state physical and lowers the residual of the time step.
 * Returns that share, or zero with nothing changed.
 */
template <int dim>
double search_line(const LinearizedSystem<dim> &system, const std::vector<double> &inverse_steps,
                   const Vector &step, Vector &w, Vector &residual)
{
  constexpr double largest_fall = 0.5;
  constexpr double shortest = 0.02;
  const Discretization<dim> &discretization = system.discretization;

  double share = 1;
  for (const double fraction : safe_step_fractions(discretization, w, step, largest_fall))
    share = std::min(share, fraction);
  share = dealii::Utilities::MPI::min(share, discretization.space.communicator());

  Vector inertia = discretization.space.make_vector();
  add_mass_product(discretization.space, inverse_steps, step, inertia);
  const double norm = system.residual_norm(residual);
  for (; share >= shortest; share /= 2)
  {
    Vector trial = w;
    trial.add(share, step);
    Vector trial_residual = assemble_residual(discretization, trial);
    Vector unsteady = trial_residual;
    unsteady.add(share, inertia);
    if (system.residual_norm(unsteady) < norm)
    {
      w.swap(trial);
      residual.swap(trial_residual);
      return share;
    }
  }
  return 0;
}

/**
 * Counts the steps since the residual last halved, once it has fallen a hundredfold. Before that a
 * shock may be on its way to its place, by a cell a step, and needs only patience.
 */
class StallWatch
{
public:
  explicit StallWatch(const double initial_residual) : arrival(initial_residual / 100) {}

  unsigned int idle_steps(const NonlinearState &state)
  {
    if (state.residual < milestone / 2 || milestone > arrival)
    {
      milestone = state.residual;
      milestone_step = state.n_steps;
    }
    return state.n_steps - milestone_step;
  }

  /// More viscosity makes another problem, whose residual starts higher.
  void restart(const NonlinearState &state)
  {
    milestone = state.residual;
    milestone_step = state.n_steps;
    ++n_restarts;
  }

  bool is_hopeless(const NonlinearState &state)
  {
    return idle_steps(state) > most_idle_steps || n_restarts > most_additions_of_dissipation;
  }

private:
  unsigned int n_restarts = 0;
  double arrival;
  double milestone = std::numeric_limits<double>::infinity();
  unsigned int milestone_step = 0;
};

/// The cells whose residuals are near the largest.
template <int dim>
std::vector<bool> stalled_cells(const HpSpace<dim> &space, const Vector &residual)
{
  constexpr double share_of_largest = 0.3;
  const auto size = [&](const SpaceCell<dim> &cell)
  { return std::sqrt(cell_product(cell, residual, residual)) / cell.surface; };
  double largest = 0;
  for (const SpaceCell<dim> &cell : space.cells())
    largest = std::max(largest, size(cell));
  largest = dealii::Utilities::MPI::max(largest, space.communicator());
  std::vector<bool> cells;
  for (const SpaceCell<dim> &cell : space.cells())
    cells.push_back(size(cell) > share_of_largest * largest);
  return cells;
}

/// Full steps that lower the residual lengthen the time step fast, and short ones cut it.
double next_cfl(const NonlinearState &state, const double reduction, const bool was_solved)
{
  // A step that was damped below this has left the reach of its linearisation.
  constexpr double least_useful_damping = 0.2;
  constexpr double cut_after_short_step = 5;
  constexpr double growth_after_damped_step = 1.3;

  // After a full step it grows like the inverse square of the residual's fall, within these bounds.
  constexpr double least_growth = 2;
  constexpr double most_growth = 1e3;

  if (state.damping < least_useful_damping)
    return std::min(state.cfl / cut_after_short_step, newton_cfl);
  if (!was_solved)
    return state.cfl / 2;
  const double growth = state.damping < 1
                            ? growth_after_damped_step
                            : std::clamp(3 / (reduction * reduction), least_growth, most_growth);
  return std::min(largest_cfl, growth * state.cfl);
}
} // namespace

template <int dim>
std::vector<double> inverse_time_steps(const Discretization<dim> &discretization, const Vector &w,
                                       const double cfl)
{
  Assert(cfl > 0, dealii::ExcMessage("The Courant number must be positive."));
  const Gas<dim> &gas = discretization.problem.gas;
  std::vector<double> inverses;
  for (const SpaceCell<dim> &cell : discretization.space.cells())
  {
    const State<dim> mean = cell_mean(cell, w);
    const double speed = gas.velocity(mean).norm() + gas.sound_speed(mean);
    inverses.push_back(speed * cell.surface / (2 * dim * cell.volume * cfl));
  }
  return inverses;
}

template <int dim>
NonlinearState solve_nonlinear(LinearizedSystem<dim> &system, Vector &w,
                               const NonlinearControl &control)
{
  const Discretization<dim> &discretization = system.discretization;
  Assert(discretization.space.holds(w), dealii::ExcMessage("The state is of another space."));
  Assert(control.initial_cfl > 0 && control.tolerance >= 0,
         dealii::ExcMessage("The Courant number or the tolerance is negative."));
  Vector residual = assemble_residual(discretization, w);
  NonlinearState state;
  state.residual = system.residual_norm(residual);
  state.cfl = control.initial_cfl;

  const double floor = std::min(control.tolerance, round_off_residual(discretization.space));
  const auto wanted_residual = [&]
  {
    const double excess = control.output_error ? control.output_error(residual) : 0;
    return excess > 1 ? std::clamp(state.residual / excess, floor, control.tolerance)
                      : control.tolerance;
  };

  bool factors_are_fit = false;

  double goal = wanted_residual();
  StallWatch watch(state.residual);
  while (state.residual > goal && state.n_steps < control.max_steps && state.cfl > smallest_cfl &&
         !watch.is_hopeless(state))
  {
    const std::vector<double> inverse_steps = inverse_time_steps(discretization, w, state.cfl);
    system.assemble(w, inverse_steps);
    if (!factors_are_fit)
      system.discard_factors();

    // A step need not be more exact than its linearisation.
    LinearTolerance tolerance;
    tolerance.reduction = std::clamp(state.residual, 1e-4, 1e-2);
    tolerance.absolute = goal / 3;
    tolerance.max_iterations = 200;
    Vector step = discretization.space.make_vector();
    const LinearResult linear = system.solve(step, residual, tolerance);
    const bool is_useful = linear.residual < 0.5 * linear.initial_residual || linear.converged;

    state.damping = 0;
    if (is_useful)
    {
      step *= -1;
      state.damping = search_line(system, inverse_steps, step, w, residual);
    }

    const double reduction = system.residual_norm(residual) / state.residual;
    state.residual *= reduction;

    const auto &shocks = discretization.problem.shock_capturing;
    const bool is_moving = shocks && shocks->has_profiles() && state.residual > settled_residual;
    factors_are_fit = state.damping == 1 && linear.converged && state.cfl > newton_cfl &&
                      reduction < 0.5 && !is_moving;
    state.cfl = next_cfl(state, reduction, linear.converged);

    const bool is_adjusted = control.adjust_problem && control.adjust_problem(w);
    const bool has_more_dissipation =
        control.add_dissipation && state.residual > circling_residual &&
        watch.idle_steps(state) % circling_steps == circling_steps - 1 &&
        control.add_dissipation(stalled_cells(discretization.space, residual));
    if (is_adjusted || has_more_dissipation)
    {
      residual = assemble_residual(discretization, w);
      state.residual = system.residual_norm(residual);
      factors_are_fit = false;
    }
    if (has_more_dissipation)
      watch.restart(state);
    goal = wanted_residual();
    ++state.n_steps;
    if (control.progress)
      control.progress(state);
  }
  state.converged = state.residual <= goal;
  return state;
}

template std::vector<double> inverse_time_steps(const Discretization<2> &, const Vector &, double);
template std::vector<double> inverse_time_steps(const Discretization<3> &, const Vector &, double);
template NonlinearState solve_nonlinear(LinearizedSystem<2> &, Vector &, const NonlinearControl &);
template NonlinearState solve_nonlinear(LinearizedSystem<3> &, Vector &, const NonlinearControl &);
} // namespace fulmar::internal
