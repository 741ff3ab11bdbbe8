#include "outline.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal
{
namespace
{
constexpr std::size_t least_points = 9;

void require_enough_points(const Outline &outline)
{

  if (outline.points.size() < least_points)
    throw outline.error(
        "too few distinct points (" + std::to_string(outline.points.size()) +
        "). A section needs at least " + std::to_string(least_points) +
        ", unless it is a polygon with a sharp nose and tail. Give 60 or more for a curved shape.");
}

Polygon outline_polygon(const Outline &outline)
{
  Polygon polygon;
  for (const OutlinePoint &point : outline.points)
    polygon.push_back(point.position);
  return polygon;
}

/// A point far from all others ends some files. Anywhere else it is a mistake.
void remove_stray_point(Outline &outline)
{
  auto &points = outline.points;
  const auto quantile = [](std::vector<double> values, const double fraction)
  {
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(fraction * values.size());
    std::nth_element(values.begin(), place, values.end());
    return *place;
  };
  std::vector<double> values(points.size());
  Point2 middle;
  for (unsigned int axis = 0; axis < 2; ++axis)
  {
    for (std::size_t i = 0; i < points.size(); ++i)
      values[i] = points[i].position[axis];
    middle[axis] = quantile(values, 0.5);
  }
  for (std::size_t i = 0; i < points.size(); ++i)
    values[i] = points[i].position.distance(middle);
  std::vector<double> sorted = values;
  std::sort(sorted.rbegin(), sorted.rend());

  // The few farthest points of a true outline are about equally far.
  const double limit = 3 * sorted[3];
  for (std::size_t i = 0; i < values.size() && limit > 0; ++i)
    if (values[i] > limit)
    {
      const std::string text =
          "the point " + rounded(points[i].position) + " lies far from the rest";
      if (i + 1 < values.size())
        throw outline.error(points[i].line,
                            text + ". Correct or remove it. A file holds one outline.");
      outline.warn(points[i].line, text + " and is skipped.");
      points.pop_back();
    }
}

/// The two points farthest apart, the one upstream first.
std::array<Point2, 2> outline_extremes(const Outline &outline)
{
  const Point2 a = outline.points[outline.farthest_from(outline.points[0].position)].position;
  const Point2 b = outline.points[outline.farthest_from(a)].position;
  if (a[0] < b[0])
    return {{a, b}};
  return {{b, a}};
}

/// Turns two surfaces that run the same way, as in Lednicer's format, into one loop.
void join_surfaces(Outline &outline, const double length)
{
  auto &points = outline.points;
  for (std::size_t i = 3; i + 3 <= points.size(); ++i)
    if (outline.side(i - 1).norm() > 0.8 * length &&
        points[i].position.distance(points.front().position) < 0.1 * length &&
        points[i - 1].position.distance(points.back().position) < 0.1 * length)
    {
      if (points[0].position[0] < points[i - 1].position[0])
        std::reverse(points.begin(), points.begin() + i);
      else
        std::reverse(points.begin() + i, points.end());
      outline.notes.emplace_back("listed surface by surface");
      return;
    }
}

/// A loop that starts elsewhere is cut at its rearmost point.
void start_at_rear(Outline &outline, const Point2 &rear, const double length)
{
  auto &points = outline.points;
  const double gap = points.front().position.distance(points.back().position);
  const double spacing = std::max(outline.side(0).norm(), outline.side(points.size() - 2).norm());
  if (gap > 0.1 * length && gap > 2 * spacing)
    throw outline.error(
        points.back().line,
        "the outline ends at " + rounded(points.back().position) + ", far from its start at " +
            rounded(points.front().position) +
            ". List both surfaces, from the trailing edge round the nose and back.");
  if (outline.tail().distance(rear) < 0.15 * length)
    return;
  std::rotate(points.begin(),
              std::find_if(points.begin(), points.end(),
                           [&](const OutlinePoint &point) { return point.position == rear; }),
              points.end());
  points.push_back(points.front());
}

/// Points within a few roundings of each other give no direction. The two ends stay.
void remove_repeated_points(Outline &outline, const double length)
{
  const double tolerance = std::max(4 * outline.resolution, 1e-9 * length);
  std::vector<OutlinePoint> kept = {outline.points.front()};
  for (const OutlinePoint &point : outline.points)
    if (point.position.distance(kept.back().position) > tolerance)
      kept.push_back(point);
  kept.back() = outline.points.back();
  outline.points = std::move(kept);
}
} // namespace

std::size_t Outline::farthest_from(const Point2 &point) const
{
  const auto is_nearer = [&](const OutlinePoint &a, const OutlinePoint &b)
  { return a.position.distance_square(point) < b.position.distance_square(point); };
  return std::max_element(points.begin(), points.end(), is_nearer) - points.begin();
}

void fill_in_polygon(Outline &outline)
{
  std::vector<OutlinePoint> corners = outline.points;
  if (corners.size() > 1 && corners.back().position == corners.front().position)
    corners.pop_back();
  const std::size_t n = corners.size();
  if (n < 3 || outline.points.size() >= least_points)
    return;

  const auto side = [&](const std::size_t i)
  { return corners[(i + 1) % n].position - corners[i % n].position; };
  unsigned int n_sharp = 0;
  for (std::size_t i = 0; i < n; ++i)
    n_sharp += std::abs(turning_angle(side(i), side(i + 1))) > 2;
  if (n_sharp != 2)
    return;

  constexpr unsigned int n_steps = 8;
  outline.points.clear();
  for (std::size_t i = 0; i < n; ++i)
    for (unsigned int step = 0; step < n_steps; ++step)
      outline.points.push_back({corners[i].position + side(i) * step / n_steps, corners[i].line});
  outline.points.push_back(corners[0]);
  outline.resolution = 0;
  outline.notes.emplace_back("taken as a polygon");
}

void order_outline(Outline &outline)
{
  require_enough_points(outline);
  remove_stray_point(outline);
  const auto [front, rear] = outline_extremes(outline);
  const double length = front.distance(rear);
  if (rear[0] - front[0] < 0.25 * length)
    throw outline.error("the outline runs along y, from " + rounded(front) + " to " +
                        rounded(rear) + ". Put x, along the chord, in the first column.");
  // Coordinates rounder than this were chosen so, not rounded.
  outline.resolution = std::min(outline.resolution, 1e-3 * length);

  join_surfaces(outline, length);
  start_at_rear(outline, rear, length);
  remove_repeated_points(outline, length);
  require_enough_points(outline);

  const double area = signed_area(outline_polygon(outline));
  if (area > 0)
    std::reverse(outline.points.begin(), outline.points.end());
}

void check_outline(Outline &outline)
{
  require_enough_points(outline);
  const auto &points = outline.points;
  const double chord = outline.chord_line().norm();
  const auto is_near = [&](const std::size_t i, const Point2 &end)
  { return points[i].position.distance(end) < 0.1 * chord; };

  // Chords can cross in a thin, cambered tail whose surfaces do not. The spline decides there.
  Polygon polygon = outline_polygon(outline);
  polygon.pop_back();
  for (const auto &[i, j] : crossing_sides(polygon))
    if (!is_near(i, polygon[0]) || !is_near(j, polygon[0]))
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
    if (std::abs(turning) > (is_near(i, nose) && turning < 0 ? 3.14 : 2))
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
