#pragma once

#include "refinement.h"

namespace fulmar::internal
{
/**
 * Gives levels with their flows solved and their targets estimated. After a failure it tries safer
 * ways, and says so. It throws ComputationError when the last has failed too, or LimitReached.
 */
template <int dim>
class LevelSolver
{
public:
  using Solved = std::unique_ptr<Level<dim>>;

  explicit LevelSolver(const Run<dim> &run) : run(run) {}

  Solved first() const;

  Solved next(const Refinement<dim> &refinement) const;

  /// The same after a level that is in doubt, with one short attempt. It is null if that fails.
  Solved next_in_doubt(const Refinement<dim> &refinement) const;

  /// From Level::solution(), or from a checkpoint of the same flow.
  Solved again(const LevelStart<dim> &solution) const;

  /// From the level of another flight condition. It is null where that start is of no use.
  Solved from_neighbour(const LevelStart<dim> &start) const;

private:
  struct Attempt
  {
    /// Completes "Trying again ...".
    const char *remedy;

    std::function<Solved()> solve;
  };

  Solved solve(const LevelStart<dim> &start, double initial_cfl,
               unsigned int most_steps = any_steps) const;
  /// Null, after a line that ends in `sequel`, if the flow needs more steps.
  Solved solve_briefly(const LevelStart<dim> &start, unsigned int most_steps,
                       const char *sequel) const;
  Solved first_success(const std::vector<Attempt> &attempts) const;

  Run<dim> run;
};
} // namespace fulmar::internal
