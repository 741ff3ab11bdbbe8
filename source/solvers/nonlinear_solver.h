#pragma once

#include "linearized_system.h"

namespace fulmar::internal
{
struct NonlinearState
{
  unsigned int n_steps = 0;

  /// In LinearizedSystem::residual_norm().
  double residual = 0;

  double cfl = 0;

  /// The share of the last step that was taken.
  double damping = 1;

  bool converged = false;
};

struct NonlinearControl
{
  /// On the residual.
  double tolerance = 1e-10;

  /**
   * Optional: the error in the outputs that a residual causes, over the error allowed. The solve
   * then also goes on until that is below 1, or until round-off stops it.
   */
  std::function<double(const Vector &)> output_error;

  /// Optional: told each new state, and says whether it has changed the problem for it.
  std::function<bool(const Vector &)> adjust_problem;

  /// Optional: told which of this rank's cells have a stalled residual. It too may change the
  /// problem.
  std::function<bool(const std::vector<bool> &)> add_dissipation;

  double initial_cfl = 10;
  unsigned int max_steps = 200;

  /// Called on every rank after each step.
  std::function<void(const NonlinearState &)> progress;
};

/// The inverse of each cell's time step.
template <int dim>
std::vector<double> inverse_time_steps(const Discretization<dim> &discretization, const Vector &w,
                                       double cfl);

/**
 * Drives the residual to zero by damped steps \f$(M / \Delta t + A) d = -R\f$, with local time
 * steps that grow until the iteration is Newton's (pseudo-transient continuation; Kelley and Keyes,
 * 1998). The state stays physical.
 */
template <int dim>
NonlinearState solve_nonlinear(LinearizedSystem<dim> &system, Vector &w,
                               const NonlinearControl &control);
} // namespace fulmar::internal
