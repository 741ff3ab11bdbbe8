#pragma once

#include <fulmar/internal/hp_space.h>

#include "point_locator.h"

namespace fulmar::internal
{
/**
 * Projects vectors onto a space on another mesh of the same domain. Both spaces are of the
 * orthonormal family on a distribute_mesh(), and the locator is that of the old mesh.
 * Every rank holds the old vectors whole while this runs.
 */
std::vector<Vector> transfer_vectors(const HpSpace<2> &old_space, const PointLocator &locator,
                                     const std::vector<Vector> &vectors,
                                     const HpSpace<2> &new_space);

/// Gives every rank `n` numbers of every triangle, which `fill` writes for this rank's cells.
std::vector<double>
gather_by_triangle(const HpSpace<2> &space, unsigned int n,
                   const std::function<void(const SpaceCell<2> &, double *)> &fill);
} // namespace fulmar::internal
