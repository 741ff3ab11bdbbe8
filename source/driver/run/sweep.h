#pragma once

#include <fulmar/io/result.h>

#include "driver/runtime/session.h"

namespace fulmar::internal
{
/// The settings of each flight condition, Mach number by Mach number. Throws InputError.
std::vector<Settings> sweep_points(const Settings &settings);

SweepResult run_sweep(const Settings &settings, Session &session);
} // namespace fulmar::internal
