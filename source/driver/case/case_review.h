#pragma once

#include "flow_case.h"

namespace fulmar::internal
{
// What can be told of a case before it is solved.

/**
 * Holds the boundary conditions against each other and against the stream. Throws InputError where
 * they allow no steady flow.
 */
template <int dim>
void review_boundaries(const Settings &settings, FlowCase<dim> &flow_case);

/// A warning for each setting that differs from its default, but cannot act in this case.
template <int dim>
std::vector<std::string> idle_settings(const Settings &settings, const FlowCase<dim> &flow_case);

/// Warnings where a user may have meant other reference values, each with the settings for those.
template <int dim>
std::vector<std::string> reference_warnings(const Settings &settings,
                                            const FlowCase<dim> &flow_case);

/// Whether a target is a force or a moment.
template <int dim>
bool targets_forces(const Settings &settings, const FlowCase<dim> &flow_case)
{
  return !settings.flow.lifts.empty() ||
         std::any_of(settings.goal.targets.begin(), settings.goal.targets.end(),
                     [&](const std::string &name) { return flow_case.outputs.at(name).is_force; });
}

/// Adds all of these findings to the case. Throws InputError.
template <int dim>
void review_case(const Settings &settings, FlowCase<dim> &flow_case)
{
  review_boundaries(settings, flow_case);
  for (const auto &found :
       {idle_settings(settings, flow_case), reference_warnings(settings, flow_case)})
    flow_case.warnings.insert(flow_case.warnings.end(), found.begin(), found.end());
}
} // namespace fulmar::internal
