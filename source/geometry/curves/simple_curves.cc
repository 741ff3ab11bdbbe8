#include "simple_curves.h"

#include <cmath>

namespace fulmar::internal
{
LineSegment::LineSegment(const Point2 &a, const Point2 &b) : first(a), last(b) {}

Point2 LineSegment::position(const double t) const
{
  return t <= 0.5 ? first + t * (last - first) : last - (1 - t) * (last - first);
}

Vector2 LineSegment::tangent(double /*t*/) const
{
  return last - first;
}

double LineSegment::curvature(double /*t*/) const
{
  return 0;
}

CircularArc::CircularArc(const Point2 &centre, const double radius, const double first_angle,
                         const double last_angle)
    : centre(centre), radius(radius), first_angle(first_angle), last_angle(last_angle)
{
}

Vector2 CircularArc::direction(const double t) const
{
  const double angle = (1 - t) * first_angle + t * last_angle;
  int quarter_turns = 0;
  const double rest = std::remquo(angle, dealii::numbers::PI_2, &quarter_turns);
  Point2 result(std::cos(rest), std::sin(rest));
  for (int turn = 0; turn < (quarter_turns % 4 + 4) % 4; ++turn)
    result = Point2(-result[1], result[0]);
  return result;
}

Point2 CircularArc::position(const double t) const
{
  return centre + radius * direction(t);
}

Vector2 CircularArc::tangent(const double t) const
{
  const Vector2 outward = direction(t);
  return radius * (last_angle - first_angle) * Point2(-outward[1], outward[0]);
}

double CircularArc::curvature(double /*t*/) const
{
  return 1 / radius;
}
} // namespace fulmar::internal
