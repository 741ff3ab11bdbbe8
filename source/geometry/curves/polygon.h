#pragma once

#include <fulmar/geometry/curve.h>

#include <array>
#include <cmath>
#include <vector>

namespace fulmar::internal
{
/// A closed polygon. Side i runs from vertex i to the next, and the last back to the first.
using Polygon = std::vector<Point2>;

/// Positive for an anticlockwise polygon.
double signed_area(const Polygon &polygon);

/// The pairs of sides that cross or touch and are not neighbours, in ascending order. The search
/// ends after some 100,000.
std::vector<std::array<unsigned int, 2>> crossing_sides(const Polygon &polygon);

double distance_to_segment(const Point2 &point, const Point2 &a, const Point2 &b);

/// The distance to the nearest side, which is negative inside the polygon.
double signed_distance(const Point2 &point, const Polygon &polygon);

/// The anticlockwise angle from one direction to another, between -pi and pi.
inline double turning_angle(const Vector2 &from, const Vector2 &to)
{
  return std::atan2(cross(from, to), from * to);
}
} // namespace fulmar::internal
