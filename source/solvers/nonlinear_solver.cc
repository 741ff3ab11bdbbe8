#include <fulmar/assemblers/residual.h>
#include <fulmar/base/tune.h>
#include <fulmar/fe/projection.h>
#include <fulmar/solvers/nonlinear_solver.h>
#include <fulmar/solvers/positivity.h>

namespace fulmar::internal
{
namespace
{
constexpr double smallest_cfl = 1e-3;
constexpr double largest_cfl = 1e14;

/// The inverse of each cell's time step.
template <int dim>
std::vector<double> inverse_time_steps(const Discretization<dim> &discretization, const Vector &w,
                                       const double cfl)
{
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

/**
 * Takes as much of a step as keeps the state physical and lowers the residual of the time step.
 * Returns that share, or zero with nothing changed.
 */
template <int dim>
double search_line(const LinearizedSystem<dim> &system, const std::vector<double> &inverse_steps,
                   Vector &step, const double recent, Vector &w, Vector &residual)
{
  const double largest_fall = TUNE(FALL, 0.5);
  constexpr double shortest = 0.02;
  const Discretization<dim> &discretization = system.discretization;

  double share = 1;
  const auto fractions = safe_step_fractions(discretization, w, step, largest_fall);
  for (const double fraction : fractions)
    share = std::min(share, fraction);
  share = dealii::Utilities::MPI::min(share, discretization.space.communicator());

  if (share < 1 && TUNE(LOCAL, 1) > 1)
  {
    share = std::min(1., share * TUNE(LOCAL, 1));
    step.scale(discretization.space.cellwise_vector(
        [&](auto &cell) { return std::min(1., fractions[cell.index] / share); }));
  }
  Vector inertia = discretization.space.make_vector();
  add_mass_product(discretization.space, inverse_steps, step, inertia);
  const double norm = TUNE(ACCEPT, 1) * recent;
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
} // namespace

template <int dim>
NonlinearState solve_nonlinear(LinearizedSystem<dim> &system, Vector &w,
                               const NonlinearControl &control)
{
  const Discretization<dim> &discretization = system.discretization;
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
  std::vector<double> history = {state.residual};
  double goal = wanted_residual();
  while (state.residual > goal && state.n_steps < control.max_steps && state.cfl > smallest_cfl)
  {
    const std::vector<double> inverse_steps = inverse_time_steps(discretization, w, state.cfl);
    system.assemble(w, inverse_steps);
    if (!factors_are_fit)
      system.discard_factors();

    // A step need not be more exact than its linearisation.
    LinearTolerance tolerance;
    tolerance.reduction =
        std::clamp(TUNE(FORCE, 1) * state.residual, TUNE(FORCEMIN, 1e-4), TUNE(FORCEMAX, 1e-2));
    tolerance.absolute = goal / 3;
    tolerance.max_iterations = 200;
    Vector step = discretization.space.make_vector();
    const LinearResult linear = system.solve(step, residual, tolerance);
    const bool is_useful = linear.residual < 0.5 * linear.initial_residual || linear.converged;

    state.damping = 0;
    if (is_useful)
    {
      step *= -1;
      state.damping = search_line(
          system, inverse_steps, step,
          *std::max_element(history.end() - std::min<int>(history.size(), TUNE(MEMORY, 1)),
                            history.end()),
          w, residual);
    }

    const double reduction = system.residual_norm(residual) / state.residual;
    state.residual *= reduction;
    history.push_back(state.residual);
    const bool was_clean = state.damping == 1 && linear.converged;
    factors_are_fit = was_clean && state.cfl > TUNE(FITCFL, 1e3) && reduction < TUNE(FIT, 0.5);
    if (was_clean)
      state.cfl = std::min(
          largest_cfl, state.cfl * std::clamp(TUNE(GROW, 3) / (reduction * reduction), 2., 1e3));
    else if (state.damping < TUNE(DLOW, 0.2))
      state.cfl = std::min(state.cfl / TUNE(CUT, 5), TUNE(CUTTO, 1e3));
    else if (!linear.converged)
      state.cfl /= 2;
    else
      state.cfl *= TUNE(DGROW, 1.3);

    goal = wanted_residual();
    ++state.n_steps;
    if (TUNE(VERBOSE, 0))
    {
      const SpaceCell<dim> *b = nullptr, *c = nullptr;
      double mb = -1, mc = -1;
      for (auto &cell : discretization.space.cells())
      {
        double r = std::sqrt(cell_product(cell, residual, residual)) / cell.surface;
        if (r > mb)
        {
          mb = r;
          b = &cell;
        }
        r = std::sqrt(cell_product(cell, step, step));
        if (r > mc)
        {
          mc = r;
          c = &cell;
        }
      }
      std::printf("    step %u res %.2e cfl %.0e damp %.2f gmres %u | R %.1e at %.5f %.5f h %.0e "
                  "p%u | d %.1e at %.5f %.5f h %.0e p%u\n",
                  state.n_steps, state.residual, state.cfl, state.damping, linear.n_iterations, mb,
                  b->iterator->center()[0], b->iterator->center()[1], b->volume / b->surface * 4,
                  b->degree, mc, c->iterator->center()[0], c->iterator->center()[1],
                  c->volume / c->surface * 4, c->degree);
      std::fflush(stdout);
    }
    if (control.progress)
      control.progress(state);
  }
  state.converged = state.residual <= goal;
  return state;
}

template NonlinearState solve_nonlinear(LinearizedSystem<2> &, Vector &, const NonlinearControl &);
} // namespace fulmar::internal
