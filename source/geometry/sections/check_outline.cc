#include <algorithm>
#include <cmath>

#include "outline.h"

namespace fulmar::internal
{
void check_outline(Outline &outline)
{
  require_enough_points(outline);
  const auto &points = outline.points;
  const double chord = outline.chord_line().norm();
  const auto is_near = [&](const std::size_t i, const Point2 &end)
  { return points[i].position.distance(end) < 0.1 * chord; };

  // Chords can cross in a thin, cambered tail whose surfaces do not. The spline decides there, and
  // wherever else the two surfaces only graze.
  const auto graze = [&](const std::size_t i, const std::size_t j)
  { return std::abs(turning_angle(outline.side(i), -outline.side(j))) < 0.05; };
  Polygon polygon = outline.polygon();
  polygon.pop_back();
  for (const auto &[i, j] : crossing_sides(polygon))
    if (!(is_near(i, polygon[0]) && is_near(j, polygon[0])) && !graze(i, j))
      throw outline.error(points[i].line,
                          "the outline crosses itself between the point " + rounded(polygon[i]) +
                              " and line " + std::to_string(points[i + 1].line) +
                              ", where it meets lines " + std::to_string(points[j].line) + " to " +
                              std::to_string(points[j + 1].line) +
                              ". Correct these points, or their order.");

  const Point2 nose = points[outline.nose()].position;
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
  {
    const double turning = outline.turning(i);
    // The lip of a cove has smooth sides, and a mistyped point has not.
    const bool is_lip =
        turning < -2 && turning > -3.1 && !is_near(i, nose) &&
        std::max(std::abs(outline.turning(i - 1)), std::abs(outline.turning(i + 1))) < 0.3;
    if (is_lip && outline.has_sharp_trailing_edge)
      outline.warn_of_undefined_lift(points[i].line,
                                     "there is a second sharp edge at " + rounded(polygon[i]));
    if (!is_lip && std::abs(turning) > (is_near(i, nose) && turning < 0 ? 3.14 : 2))
      throw outline.error(points[i].line, "the outline doubles back at " + rounded(polygon[i]) +
                                              ". Correct this point, or the order of the points.");
    const auto turns_back = [&](const std::size_t neighbour)
    {
      const double back = turning > 0 ? -outline.turning(neighbour) : outline.turning(neighbour);
      return back > outline.least_turning(i) && back < std::abs(turning);
    };
    if (turns_back(i - 1) && turns_back(i + 1))
      outline.warn(points[i].line, "the outline zigzags at " + rounded(polygon[i]) +
                                       ". Check this point for a typing error.");
  }
}
} // namespace fulmar::internal
