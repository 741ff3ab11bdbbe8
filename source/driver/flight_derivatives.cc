#include "flight_derivatives.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/assemblers/functional.h>
#include <fulmar/assemblers/residual.h>

namespace fulmar::internal
{
namespace
{
/// The change of each output's Lagrangian over a small change of one setting, at a fixed state.
template <int dim>
std::map<std::string, double>
central_differences(Settings settings, double Settings::Flow::*variable, const double step,
                    const FlowCase<dim> &flow_case, const EnrichedFlow<dim> &flow)
{
  const HpSpace<dim> &space = flow.discretization.space;
  const double centre = settings.flow.*variable;
  std::map<std::string, double> slopes;
  Vector residual_change = space.make_vector();
  for (const double sign : {1., -1.})
  {
    settings.flow.*variable = centre + sign * step;
    FlowCase<dim> changed;
    try
    {
      with_shared_failure<InputError>(
          space.communicator(),
          [&] { changed = make_flow_case<dim>(settings, flow_case.geometry); });
    }
    catch (const InputError &)
    {
      return {};
    }
    // The far field changes its kind at Mach 1.
    if (bool(changed.problem.lift) != bool(flow_case.problem.lift))
      return {};
    // The viscosity of a fixed state cancels.
    changed.problem.shock_capturing = nullptr;
    const Discretization<dim> discretization{space, changed.problem};
    residual_change.add(sign, assemble_residual(discretization, flow.state));
    for (const auto &entry : flow.adjoints)
      if (const Functional<dim> &functional = *changed.outputs.at(entry.first).functional;
          !functional.is_root_mean_square())
        slopes[entry.first] += sign * evaluate_functional(discretization, functional, flow.state);
  }
  for (auto &[name, slope] : slopes)
    slope = (slope - residual_change * *flow.adjoints.at(name)) / (2 * step);
  return slopes;
}
} // namespace

template <int dim>
void add_flight_derivatives(const Settings &settings, const FlowCase<dim> &flow_case,
                            const EnrichedFlow<dim> &flow, LevelResult &result)
{
  constexpr double angle_step = 1e-3;
  constexpr double relative_mach_step = 1e-5;
  // A domain that is cut along its planes of symmetry has no other angle.
  if (!flow_case.outputs.at("lift").vanishes)
    for (const auto &[name, slope] :
         central_differences(settings, &Settings::Flow::alpha, angle_step, flow_case, flow))
      result.coefficients.at(name).d_alpha = slope;
  for (const auto &[name, slope] :
       central_differences(settings, &Settings::Flow::mach, relative_mach_step * settings.flow.mach,
                           flow_case, flow))
    result.coefficients.at(name).d_mach = slope;
}

template void add_flight_derivatives(const Settings &, const FlowCase<2> &, const EnrichedFlow<2> &,
                                     LevelResult &);
template void add_flight_derivatives(const Settings &, const FlowCase<3> &, const EnrichedFlow<3> &,
                                     LevelResult &);
} // namespace fulmar::internal
