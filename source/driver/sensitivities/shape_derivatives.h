#pragma once

#include "driver/case/flow_case.h"
#include "driver/level/enriched_flow.h"
#include "io/output_folder.h"

namespace fulmar::internal
{
bool has_shape_derivatives(const Settings &settings, const FlowCase<2> &flow_case);

/**
 * Writes wall_derivatives.csv, and shape_derivatives.csv with their sums over Hicks-Henne bumps.
 * The columns of the forces in `left_out` stay empty.
 */
void write_shape_derivatives(const OutputFolder &folder, const Settings &settings,
                             const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow,
                             const LevelResult &result, const std::set<std::string> &left_out);
} // namespace fulmar::internal
