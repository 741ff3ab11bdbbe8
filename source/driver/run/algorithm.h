#pragma once

#include "driver/level/recovery.h"
#include "level_history.h"

// Algorithm 1 of Dolejší and Roskovec (arXiv:2007.06840, section 6.4). It writes no file.

namespace fulmar::internal
{
/// The flow, the adjoints and the estimates on one mesh. A LevelSolver repeats it after a failure.
template <int dim>
void solve_level(Level<dim> &level, const Settings &settings, double initial_cfl,
                 unsigned int most_steps);

/**
 * Goes from a solved level to finer ones until the history has a verdict, and calls the observer
 * after each. `level` is then the last one, or null if it could not be solved.
 */
template <int dim>
Verdict adapt_until_done(const Run<dim> &run, std::unique_ptr<Level<dim>> &level,
                         LevelHistory<dim> &history, const std::function<void()> &observer);
} // namespace fulmar::internal
