#pragma once

#include "driver/case/flow_case.h"
#include "driver/level/enriched_flow.h"
#include "driver/runtime/console.h"

namespace fulmar::internal
{
/**
 * Sets the derivatives by the angle and the Mach number, of the outputs that have adjoints:
 * \f$dJ/dq = \partial J/\partial q - z \cdot \partial R/\partial q\f$. The partial derivatives are
 * central differences, so they hold for users' formulas and plugins too. Gives rough derivatives of
 * the level's own state, by the parameters' paths.
 * `corrections` gets the parts of them that the adjoints of one degree more have added.
 */
template <int dim>
NamedVectors add_flight_derivatives(const Settings &settings, const FlowCase<dim> &flow_case,
                                    const EnrichedFlow<dim> &flow, LevelResult &result,
                                    LevelResult *corrections = nullptr);

/// The same for the angle alone.
void add_angle_derivatives(const Settings &settings, const FlowCase<2> &flow_case,
                           const EnrichedFlow<2> &flow, LevelResult &result);

/**
 * In transonic flow a derivative follows the shock's movement, which needs a thin profile. This
 * takes away those of outputs whose bars are too wide for that, warns, and gives their names.
 */
std::set<std::string> withdraw_rough_derivatives(LevelResult &result,
                                                 const LevelResult &corrections, Console &console);
} // namespace fulmar::internal
