#pragma once

#include "nozzle.h"

namespace fulmar::internal
{
/// The outputs that only a nozzle, a cascade or another plane duct has, as a comma list.
constexpr const char *passage_output_names =
    "thrust, thrust_coefficient, discharge_coefficient, total_pressure_loss, exit_angle, "
    "loss_coefficient";

bool is_passage_output(const std::string &name);

/**
 * Makes the free stream the flow far upstream of a cascade or in a tunnel, unless the user has
 * given other data. The inlet lets its waves in, and the outlet its mass out. Throws InputError.
 */
void hold_upstream_state(FlowCase<2> &flow_case);

/**
 * Adds a nozzle's or a cascade's own outputs and those that are asked for, unless the case has
 * others of those names.
 */
void add_passage_outputs(const Settings &settings, const NozzleUnits &units,
                         const std::vector<std::string> &asked, FlowCase<2> &flow_case);
} // namespace fulmar::internal
