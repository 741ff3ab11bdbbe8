#pragma once

#include "polygon.h"

namespace fulmar::internal
{
/**
 * The near focus of the conic through five points about a nose, or `guess` if that is far from it.
 * Unlike a parabola's, it is right for an ellipse, and where the tip falls between two points.
 */
Point2 conic_focus(const std::vector<Point2> &points, std::size_t nose, const Point2 &guess);
} // namespace fulmar::internal
