#pragma once

#include "driver/case/flow_case.h"

namespace fulmar::internal
{
/// A nozzle is solved in the units of its sonic state. These take its results to the user's.
struct NozzleUnits
{
  double pressure = 1;
  double mass_flux = 1;

  /// The least section, which is a width in a plane flow.
  double throat_area = 1;
};

/// Gives a case its reservoir, its back pressure and a first guess. Throws InputError.
NozzleUnits set_up_nozzle(const Settings &settings, FlowCase<2> &flow_case);
} // namespace fulmar::internal
