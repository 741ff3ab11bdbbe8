#pragma once

#include <fulmar/geometry/section.h>

#include <memory>
#include <optional>

#include "geometry/curves/smoothing_spline.h"
#include "outline.h"

namespace fulmar::internal
{
/// A stretch of a spline, with the end points that it shares with its neighbours.
class SplinePiece final : public Curve
{
public:
  SplinePiece(std::shared_ptr<const QuinticSpline> spline, const std::array<double, 2> &range,
              const std::array<Point2, 2> &ends)
      : spline(std::move(spline)), start(range[0]), span(range[1] - range[0]), ends(ends)
  {
  }

  Point2 position(const double t) const override
  {
    return t == 0 ? ends[0] : t == 1 ? ends[1] : spline->position(start + t * span);
  }

  Vector2 tangent(double t) const override
  {
    return span * spline->derivative<1>(start + t * span);
  }

  double curvature(const double t) const override
  {
    const Vector2 velocity = spline->derivative<1>(start + t * span);
    return std::abs(cross(velocity, spline->derivative<2>(start + t * span))) /
           std::pow(velocity.norm(), 3);
  }

private:
  std::shared_ptr<const QuinticSpline> spline;
  double start;
  double span;
  std::array<Point2, 2> ends;
};

struct FittedSection
{
  Section section;
  double largest_miss = 0;

  void note_misses(const QuinticSpline &spline, const Polygon &points)
  {
    for (std::size_t i = 0; i < points.size(); ++i)
      largest_miss = std::max(largest_miss, points[i].distance(spline.position(spline.knots[i])));
  }
};

/// The two ends, and the points where the outline turns far more than at those nearby.
std::vector<std::size_t> outline_corners(const Outline &outline);

/// The focus of the parabola that fits the nose, if there is one.
std::optional<Point2> nose_focus(const Outline &outline);

/**
 * With one focus, the parameter is the arc length of the complex square root of the position from
 * it. That root unfolds the nose into a nearly straight line, so the parameter behaves like sqrt(x)
 * there, however the points are spaced. With two it is an ellipse's angle, and with none the plain
 * arc length.
 */
QuinticSpline fit_surface(const Polygon &points, const std::vector<Point2> &foci,
                          const SplineSettings &settings);
} // namespace fulmar::internal
