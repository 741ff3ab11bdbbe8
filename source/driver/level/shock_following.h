#pragma once

#include "level.h"

namespace fulmar::internal
{
/**
 * Takes Newton steps that move the triangles with their sonic shocks, until those are at rest. On a
 * fixed mesh a shock moves by a cell a step, and leaves the band of thin cells that was made for
 * it.
 *
 * There is no result where the cells cannot follow. All ranks call it.
 */
std::optional<LevelStart<2>> follow_shocks(const Run<2> &run, LevelStart<2> start);
} // namespace fulmar::internal
