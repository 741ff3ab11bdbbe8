#include "algorithm.h"

namespace fulmar::internal
{
template <int dim>
void solve_level(Level<dim> &level, const Settings &settings, const double initial_cfl,
                 const unsigned int most_steps)
{
  // 1. Solve a_h(w_h, phi) = 0 for the flow.
  level.solve_flow(initial_cfl, most_steps);

  for (const std::string &target : settings.goal.targets)
  {
    // 2. Solve a_h'(w_h; phi, z_h) = J'(w_h; phi) for the adjoint.
    level.solve_adjoint(target);

    // 3. Reconstruct w+ and z+ of one degree more, and evaluate the cells' estimates.
    level.estimate_error(target);
  }
}

template <int dim>
Verdict adapt_until_done(const Run<dim> &run, std::unique_ptr<Level<dim>> &level,
                         LevelHistory<dim> &history, const std::function<void()> &observer)
{
  const LevelSolver<dim> solver(run);
  while (level)
  {
    // 4. Stop, if the error bars meet the tolerance or a limit is reached.
    history.add(*level);
    observer();
    if (const std::optional<Verdict> verdict = history.verdict())
      return *verdict;

    // 5. Choose the size, shape and degree of each cell. The old matrices are then freed.
    run.session.watch.poll();
    run.console.begin_phase("adaptation");
    const Refinement<dim> refinement(run, *level, history.error());
    level.reset();

    // 6. Build that mesh, carry w+ and z+ over, and take steps 1 to 3 on it.
    level = history.is_in_doubt() ? solver.next_in_doubt(refinement) : solver.next(refinement);
  }
  return history.verdict_of_doubt();
}

template void solve_level(Level<2> &, const Settings &, double, unsigned int);
template Verdict adapt_until_done(const Run<2> &, std::unique_ptr<Level<2>> &, LevelHistory<2> &,
                                  const std::function<void()> &);
template void solve_level(Level<3> &, const Settings &, double, unsigned int);
template Verdict adapt_until_done(const Run<3> &, std::unique_ptr<Level<3>> &, LevelHistory<3> &,
                                  const std::function<void()> &);
} // namespace fulmar::internal
