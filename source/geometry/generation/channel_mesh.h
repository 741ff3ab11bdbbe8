#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <functional>

namespace fulmar::internal
{
/// The height y of a wall at each x.
using WallHeight = std::function<double(double)>;

/**
 * A coarse mesh between two walls, from the inlet at `x_first` to the outlet at `x_last`, valid
 * when curved. The walls are approximated to about 1e-12 of the channel's size, with a vertex at
 * each corner, and are not called after the return. Throws InputError for a wall that is not
 * finite, that jumps, or that touches the other. A feature too narrow for the walls' own samples is
 * found if it holds one of the `probes`, which rise.
 */
TriangleMesh channel_mesh(const WallHeight &floor, const WallHeight &ceiling, double x_first,
                          double x_last, double fineness = 1,
                          const std::vector<double> &probes = {});

/**
 * A quarter annulus about the origin, in the first quadrant. The inner arc has wall_id, the outer
 * ceiling_id, the side on the y axis inlet_id and that on the x axis outlet_id. Throws InputError.
 */
TriangleMesh annulus_sector_mesh(double inner_radius, double outer_radius, double fineness = 1);
} // namespace fulmar::internal
