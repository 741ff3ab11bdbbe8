#pragma once

#include "adaptive_run.h"

namespace fulmar::internal
{
/// Newton's steps, within what is known of the root. Shocks can bend the curve sharply.
class AngleFinder
{
public:
  /// Takes an angle in degrees, its lift less the wanted one, and the lift's slope or zero.
  double next(double alpha, double miss, double slope);

private:
  double last_alpha = 0;
  double last_miss = 0;
};

/// Throws InputError unless the angle decides the lift.
template <int dim>
void require_lift_by_angle(const FlowCase<dim> &flow_case)
{
  if (flow_case.geometry.bodies.empty() || !flow_case.outputs.at("lift").needs_adjoint())
    throw InputError("Flow/Lift needs a body with one sharp trailing edge, whose angle decides its "
                     "lift. Give Flow/Alpha instead.");
  if (!flow_case.has_free_angle)
    throw InputError(
        "Flow/Lift turns the stream, but straight walls or a symmetry plane undo that. "
        "Turn the body in the mesh instead, or give it a far field.");
}

/**
 * Finds the angle for Flow/Lift by Newton's method, with the slope from the adjoint. Each step is
 * an adaptive run from the mesh of the one before, and early steps have a loose tolerance.
 */
Result search_lift(const Task &task, Origin origin,
                   const std::function<Result(const Task &, Origin)> &adapt);
} // namespace fulmar::internal
