#pragma once

#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/// The boundary ids of a channel, beside the wall_id of its floor.
constexpr dealii::types::boundary_id inlet_id = 2;
constexpr dealii::types::boundary_id outlet_id = 3;
constexpr dealii::types::boundary_id ceiling_id = 4;

/**
 * The channel \f$|x| \le 1.5\f$, \f$0.0625 e^{-25 x^2} \le y \le 0.8\f$ of the High-Order CFD
 * Workshop. The mesh is the image of a regular grid, with `fineness` times 12 by 3 squares.
 */
TriangleMesh bump_channel(double fineness = 1);
} // namespace fulmar::internal
