#pragma once

#include "driver/case/flow_case.h"

namespace fulmar::internal
{
/// How far the solves of a level go.
struct SolveAccuracy
{
  /// What the flow's residual may add to the targets. Zero asks for round-off.
  double flow_error;

  /// The same for the residual's norm, which keeps the flow right where the adjoints are blind.
  double norm_error;

  /// Relative to the right-hand side.
  double adjoint;

  /// By which the solves on the enriched space lower their residuals.
  double enriched;
};

/// For a mesh that should give some bar, which is zero on a fixed one, with shocks' profiles of
/// some diffusivity.
template <int dim>
SolveAccuracy solve_accuracy(const Settings &settings, const FlowCase<dim> &flow_case,
                             double expected_error, double diffusivity);
} // namespace fulmar::internal
