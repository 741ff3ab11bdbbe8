#pragma once

#include "block_mesh.h"

namespace fulmar::internal
{
/**
 * The same domain with rings of blocks around each corner, each half as large as the one before.
 * The mesh stays conforming. An extruded corner needs this, as a forest that split its cells would
 * double their number along the span each time.
 */
BlockMesh<2> graded_at_corners(BlockMesh<2> mesh, unsigned int n_rings);
} // namespace fulmar::internal
