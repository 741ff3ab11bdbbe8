#pragma once

#include <fulmar/geometry/section.h>

#include <optional>

#include "outline.h"

// Printed tables of thin tails often put the lower surface a little above the upper one.

namespace fulmar::internal
{
/**
 * Drops the two points next to the trailing edge, if only they are crossed. One of them is likely
 * to be mistyped, and would turn the edge like a tab.
 */
bool drop_crossed_end_points(Outline &outline);

/**
 * A thickness that is added to both surfaces, so that the camber line stays. At d chords from the
 * trailing edge it is proportional to d (1 - d)^power.
 */
struct Thickening
{
  double power = 1;

  /// The largest shift of each surface, in chords.
  double height = 0;

  void apply(Outline &outline) const;
};

/// The lowest that parts the surfaces of a curve through an outline. None if they are apart.
std::optional<Thickening> least_thickening(const Section &section, const Outline &outline);
} // namespace fulmar::internal
