#include "solve_accuracy.h"

namespace fulmar::internal
{
template <int dim>
SolveAccuracy solve_accuracy(const Settings &settings, const FlowCase<dim> &flow_case,
                             const double expected_error, const double diffusivity)
{
  // A fixed mesh has no bar to aim at. In three dimensions the last digits would take a third of
  // the run, so about 1e-7 of the correction is left.
  if (expected_error == 0)
    return {0, 0, dim == 2 ? 1e-11 : 1e-8, dim == 2 ? 1e-10 : 1e-6};

  // The bar is the product of the errors of the state and the adjoint, so the adjoint's own is
  // about its root. The enriched adjoint makes up for what is left, and the correction for most of
  // what the flow leaves. The errors of the two enriched solves multiply.
  const double root = std::sqrt(expected_error / flow_case.target_scale(settings));
  SolveAccuracy accuracy{0.1 * expected_error, expected_error, std::clamp(root, 1e-5, 3e-3), 1e-2};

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
    accuracy.adjoint = std::clamp(3 * root, 1e-5, 1e-2);
    accuracy.enriched = 2e-2;
    // A level that will not meet the tolerance only has to show where the next needs its cells.
    if (expected_error > 1.5 * settings.goal.tolerance)
      return {0.3 * expected_error, 3 * expected_error, std::clamp(3 * root, 1e-5, 3e-2), 0.1};
  }
  return accuracy;
}

template SolveAccuracy solve_accuracy(const Settings &, const FlowCase<2> &, double, double);
template SolveAccuracy solve_accuracy(const Settings &, const FlowCase<3> &, double, double);
} // namespace fulmar::internal
