#pragma once

#include "channel_mesh.h"

namespace fulmar::internal
{
/**
 * The channel \f$|x| \le 1.5\f$, \f$0.0625 e^{-25 x^2} \le y \le 0.8\f$ of the High-Order CFD
 * Workshop. The mesh is the image of a regular grid, with `fineness` times 12 by 3 squares.
 */
TriangleMesh bump_channel(double fineness = 1);
} // namespace fulmar::internal
