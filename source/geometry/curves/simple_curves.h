#pragma once

#include <fulmar/geometry/curve.h>

namespace fulmar::internal
{
/// The straight line from a to b, which it meets exactly.
class LineSegment final : public Curve
{
public:
  LineSegment(const Point2 &a, const Point2 &b);

  Point2 position(double t) const override;
  Vector2 tangent(double t) const override;
  double curvature(double t) const override;

private:
  Point2 first;
  Point2 last;
};

/**
 * An arc between two angles in radians, anticlockwise if the last is the larger. Multiples of a
 * right angle are met exactly, so that arcs from 0 to 2 pi close bit for bit.
 */
class CircularArc final : public Curve
{
public:
  CircularArc(const Point2 &centre, double radius, double first_angle, double last_angle);

  Point2 position(double t) const override;
  Vector2 tangent(double t) const override;
  double curvature(double t) const override;

private:
  Vector2 direction(double t) const;

  Point2 centre;
  double radius;
  double first_angle;
  double last_angle;
};
} // namespace fulmar::internal
