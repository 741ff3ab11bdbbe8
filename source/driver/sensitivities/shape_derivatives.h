#pragma once

#include "driver/case/flow_case.h"
#include "driver/level/enriched_flow.h"
#include "io/output_folder.h"

namespace fulmar::internal
{
bool has_shape_derivatives(const Settings &settings, const FlowCase<2> &flow_case);

/**
 * Writes shape_derivatives.csv, where there are elements with sharp trailing edges. A wall that
 * moves out by \f$\delta\f$ acts as one that blows \f$\partial_s(\delta \rho u_t)\f$, which changes
 * a force by \f[ \int \partial_s(\delta \rho u_t)\, (z - \partial j/\partial H) \cdot (1, u, h)
 * \,ds, \f] with the total enthalpy h, and the force's integrand j as a function of the wall flux
 * H. The discrete form has the numerical flux's own derivative in place of that last vector.
 */
void write_shape_derivatives(const OutputFolder &folder, const Settings &settings,
                             const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow,
                             const std::set<std::string> &left_out);
} // namespace fulmar::internal
