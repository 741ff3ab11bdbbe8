#include "surface_fit.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>

namespace fulmar::internal
{
std::vector<std::size_t> outline_corners(const Outline &outline)
{
  const auto &points = outline.points;
  const double nearby = 0.15 * outline.chord_line().norm();
  const Point2 nose = points[outline.nose()].position;
  std::vector<std::size_t> corners = {0};
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
  {
    double beside = std::max(std::abs(outline.turning(i - 1)), std::abs(outline.turning(i + 1)));
    // Points that were filled in along straight lines make every other point look like a corner.
    for (const std::size_t j : {i - 2, i + 2})
      if (j < points.size() && points[j].position.distance(points[i].position) < nearby)
        beside = std::max(beside, std::abs(outline.turning(j)));

    // A thin round nose turns as abruptly as a sharp one, but its sides bend by 0.3 of its wedge.
    const double turning = std::abs(outline.turning(i));
    const bool is_lip =
        !outline.has_bluff_tail && turning > 2 && points[i].position.distance(nose) > nearby;
    if (is_lip || (turning > outline.least_turning(i) &&
                   beside < 0.12 * std::min(turning, dealii::numbers::PI - turning)))
      corners.push_back(i);
  }
  corners.push_back(points.size() - 1);
  return corners;
}

std::optional<Point2> nose_focus(const Outline &outline)
{
  const std::size_t nose = outline.nose();
  const double chord = outline.chord_line().norm();
  const auto beyond = [&](const double distance, const int step)
  {
    for (std::size_t i = nose + step;; i += step)
    {
      const Vector2 offset = outline.points[i].position - outline.points[nose].position;
      if (offset.norm() > distance * chord)
        return offset;
    }
  };
  const auto unit = [](const Vector2 &vector) { return vector / vector.norm(); };
  const Vector2 axis = unit(unit(beyond(0.04, -1)) + unit(beyond(0.04, 1)));
  const Vector2 across = Point2(-axis[1], axis[0]);
  const Vector2 lower = beyond(0.004, -1);
  const Vector2 upper = beyond(0.004, 1);
  if (!(lower * across < 0 && upper * across > 0))
    return std::nullopt;

  // The depth along the axis is a h^2 + b h at the height h.
  const double upper_slope = (upper * axis) / (upper * across);
  const double a = (upper_slope - (lower * axis) / (lower * across)) / ((upper - lower) * across);
  const double b = upper_slope - a * (upper * across);
  if (!(a * chord > 1))
    return std::nullopt;
  return outline.points[nose].position + (1 - b * b) / (4 * a) * axis - b / (2 * a) * across;
}

QuinticSpline fit_surface(const Polygon &points, const std::vector<Point2> &foci,
                          const SplineSettings &settings)
{
  std::vector<double> knots = {0};
  for (std::size_t i = 1; i < points.size(); ++i)
  {
    double step = points[i].distance(points[i - 1]);
    for (const Point2 &focus : foci)
    {
      const Vector2 a = points[i - 1] - focus;
      const Vector2 b = points[i] - focus;
      step /= std::sqrt(a.norm() + b.norm() +
                        2 * std::sqrt(a.norm() * b.norm()) * std::cos(turning_angle(a, b) / 2));
    }
    knots.push_back(knots.back() + step);
  }

  // Chords in place of arcs would limit the order of accuracy to four.
  const QuinticSpline draft = smoothing_spline(knots, points, settings);
  const auto speed = [&](const double parameter)
  {
    double result = draft.derivative<1>(parameter).norm();
    for (const Point2 &focus : foci)
      result /= 2 * std::sqrt(focus.distance(draft.position(parameter)));
    return result;
  };
  for (std::size_t i = 1; i < points.size(); ++i)
    knots[i] = knots[i - 1] + boost::math::quadrature::gauss<double, 7>::integrate(
                                  speed, draft.knots[i - 1], draft.knots[i]);
  return smoothing_spline(knots, points, settings);
}
} // namespace fulmar::internal
