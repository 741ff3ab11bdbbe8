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

  /// Unless it is zero, the enriched adjoints of a last level go on to this share of the right-hand
  /// side. Derivatives by the shape are linear in their error at the wall.
  double wall_adjoint = 0;
};

/// It tightens a linear solve: in slow flow the pressures that matter are a small part of a
/// residual.
double slow_flow_factor(double mach);

/// For a mesh that should give some bar, which is zero on a fixed one, with shocks' profiles of
/// some diffusivity.
template <int dim>
SolveAccuracy solve_accuracy(const Settings &settings, const FlowCase<dim> &flow_case,
                             double expected_error, double diffusivity);
} // namespace fulmar::internal
