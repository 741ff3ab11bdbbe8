#pragma once

#include "driver/case/flow_case.h"

namespace fulmar::internal
{
/// What a discrete flow shows of its own problem, which no estimate of its error can.
struct FlowAudit
{
  /// Why no output of this flow can have a bar, and what to change. Empty where nothing is amiss.
  std::string doubt;

  /// Whether a finer mesh could not remove the doubt.
  bool is_conclusive = false;

  /// These leave the bars as they are.
  std::vector<std::string> warnings;
};

/**
 * Holds a flow against its boundary conditions, and looks for separation, which the Euler equations
 * leave to the numerical dissipation. A wave on the far field counts if one of the adjoints gives
 * it more than a negligible effect. All ranks call it.
 */
template <int dim>
FlowAudit audit_flow(const FlowCase<dim> &flow_case, const Discretization<dim> &discretization,
                     const Vector &w, const std::vector<const Vector *> &adjoints = {},
                     double negligible_effect = 0);
} // namespace fulmar::internal
