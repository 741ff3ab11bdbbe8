#pragma once

#include <fulmar/geometry/section.h>

namespace fulmar::internal
{
/// The translate of a curve, which runs the other way: \f$x(1 - t) + s\f$.
std::shared_ptr<const Curve> opposite_side(std::shared_ptr<const Curve> curve,
                                           const Vector2 &shift);

/// The mirror image of a curve in the x axis, which runs the other way.
std::shared_ptr<const Curve> mirrored(std::shared_ptr<const Curve> curve);

/// A curve whose ends are moved by as little as rounding, and the rest in proportion.
std::shared_ptr<const Curve> with_ends(std::shared_ptr<const Curve> curve, const Point2 &first,
                                       const Point2 &last);

/// A section that is turned anticlockwise about a point, by an angle in radians.
Section turned(Section section, const Point2 &centre, double angle);
} // namespace fulmar::internal
