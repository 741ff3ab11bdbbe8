#pragma once

#include "mesh_editor.h"

namespace fulmar::internal::remeshing
{
/**
 * Adds and removes nodes where cells are too large or too small on average, which thresholds on
 * single edges cannot see. The cells near an edge must be off by `tolerance` cells in all, and
 * each edit is booked against them, as in error diffusion. Returns the number of edits.
 */
unsigned int balance_density(MeshEditor &editor, double tolerance);
} // namespace fulmar::internal::remeshing
