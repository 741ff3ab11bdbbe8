#include "solve_accuracy.h"

namespace fulmar::internal
{
double slow_flow_factor(const double mach)
{
  return std::pow(std::min(mach / 0.2, 1.), 2);
}

template <int dim>
SolveAccuracy solve_accuracy(const Settings &settings, const FlowCase<dim> &flow_case,
                             const double expected_error, const double diffusivity)
{
  // A fixed mesh has no bar to aim at. In three dimensions the last digits would take a third of
  // the run, so about 1e-7 of the correction is left.
  if (expected_error == 0)
    return {0, 0, dim == 2 ? 1e-11 : 1e-8, dim == 2 ? 1e-10 : 1e-6};

  const double slowness = slow_flow_factor(flow_case.free_stream.mach);

  // The bar is the product of the errors of the state and the adjoint, so the adjoint's own is
  // about its root. The enriched adjoint makes up for what is left, and the correction for most of
  // what the flow leaves. The errors of the two enriched solves multiply.
  const double root = std::sqrt(expected_error / flow_case.target_scale(settings));
  const auto adjoint = [&](const double factor, const double most)
  { return std::max(1e-5, slowness * std::min(factor * root, most)); };
  const auto enriched = [&](const double most) { return std::max(1e-2, slowness * most); };
  SolveAccuracy accuracy{0.1 * expected_error, expected_error, adjoint(1, 3e-3), 1e-2};

  // With profiles, the step of one degree more starts from a far larger residual than is left here.
  // On tetrahedra, the norm is mostly that of tiny cells which no output needs.
  if (diffusivity > 0 || flow_case.has_tetrahedra())
  {
    accuracy.flow_error = 0.3 * std::max(expected_error, settings.goal.tolerance);
    accuracy.norm_error = 100 * accuracy.flow_error;
  }
  // Here a shock would have a profile, so the flow is smooth, and a small residual is a small
  // error.
  else if (dim == 2 && flow_case.has_profiles())
  {
    // A level that will not meet the tolerance only has to show where the next needs its cells.
    const bool is_early = expected_error > 1.5 * settings.goal.tolerance;
    const double flow_error = (is_early ? 0.3 : 0.1) * expected_error;
    accuracy = {flow_error, 10 * flow_error, adjoint(3, is_early ? 3e-2 : 1e-2),
                enriched(is_early ? 0.1 : 2e-2), 3e-3};
  }

  // Local problems do not make up for an adjoint's error.
  if (settings.adaptation.reconstruction != "global")
  {
    accuracy.adjoint = 1e-5;
    accuracy.wall_adjoint = 0;
  }
  return accuracy;
}

template SolveAccuracy solve_accuracy(const Settings &, const FlowCase<2> &, double, double);
template SolveAccuracy solve_accuracy(const Settings &, const FlowCase<3> &, double, double);
} // namespace fulmar::internal
