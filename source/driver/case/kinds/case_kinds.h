#pragma once

#include <fulmar/driver/case_geometry.h>

namespace fulmar::internal
{
/**
 * A nozzle and an axisymmetric flow have no lift, so they get other targets in its place. Throws
 * InputError for settings of kinds that exclude each other.
 */
Settings completed_for_kind(Settings settings);

/**
 * Gives the boundaries of a plane domain their conditions, finds its axis, and links its periodic
 * sides. Throws InputError.
 */
void settle_boundaries(const Settings &settings, CaseGeometry &geometry);

/// That of the largest circle on some boundaries of an axisymmetric domain.
double largest_cross_section(const Domain &domain, const BoundaryIds &ids);
} // namespace fulmar::internal
