#include "outline.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal
{
namespace
{
constexpr std::size_t least_points = 9;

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

/// The two points farthest apart, the one upstream first. For a stout body, its ends along x.
std::array<Point2, 2> outline_extremes(const Outline &outline)
{
  const Point2 a = outline.points[outline.farthest_from(outline.points[0].position)].position;
  const Point2 b = outline.points[outline.farthest_from(a)].position;
  const auto [first, last] = std::minmax_element(outline.points.begin(), outline.points.end(),
                                                 [](const OutlinePoint &p, const OutlinePoint &q)
                                                 { return p.position[0] < q.position[0]; });
  const double width = last->position[0] - first->position[0];
  if (std::abs(a[0] - b[0]) < 0.8 * width && width > 0.25 * a.distance(b))
    return {{first->position, last->position}};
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

/// Points out of order make an outline far longer than any body's.
void require_short_perimeter(const Outline &outline, const double length)
{
  double perimeter = 0;
  for (std::size_t i = 0; i + 1 < outline.points.size(); ++i)
    if (perimeter += outline.side(i).norm(); perimeter > 20 * length)
      throw outline.error(outline.points[i + 1].line,
                          "by this point the outline is 20 times as long as the body. List the "
                          "points in order, once round.");
}

/// Whether the list leaves the rear along one surface, and returns to it along the other.
bool has_ends_at_rear(const Outline &outline, const Point2 &front, const Point2 &rear)
{
  const Vector2 chord_line = rear - front;
  const double least_step = std::max(8 * outline.resolution, 1e-9 * chord_line.norm());
  const auto heads_forward = [&](auto point, const auto end)
  {
    const Point2 start = point->position;
    for (; point != end; ++point)
      if (const Vector2 step = point->position - start; step.norm() > least_step)
        return -step * chord_line > 0.5 * step.norm() * chord_line.norm();
    return false;
  };
  return outline.tail().distance(rear) < 0.15 * chord_line.norm() &&
         heads_forward(outline.points.begin(), outline.points.end()) &&
         heads_forward(outline.points.rbegin(), outline.points.rend());
}

/// A loop that starts elsewhere is closed, and cut at its rearmost point.
void start_at_rear(Outline &outline, const Point2 &front, const Point2 &rear)
{
  auto &points = outline.points;
  const double length = front.distance(rear);
  const Vector2 seam = points.front().position - points.back().position;
  const double spacing = std::max(outline.side(0).norm(), outline.side(points.size() - 2).norm());
  const bool is_at_rear = has_ends_at_rear(outline, front, rear);
  const bool is_along_chord = std::abs(seam * (rear - front)) > 0.87 * seam.norm() * length;
  const bool is_wide_base = is_at_rear && !is_along_chord;
  if (!is_wide_base &&
      ((seam.norm() > 0.1 * length && seam.norm() > 2 * spacing) ||
       (!is_at_rear && is_along_chord && seam.norm() > 0.01 * length && seam.norm() > 4 * spacing)))
    throw outline.error(
        points.back().line,
        "the outline ends at " + rounded(points.back().position) + ", far from its start at " +
            rounded(points.front().position) +
            ". List both surfaces, from the trailing edge round the nose and back.");
  if (is_at_rear)
    return;
  const auto start =
      std::find_if(points.begin(), points.end(),
                   [&](const OutlinePoint &point) { return point.position == rear; });
  if (points.front().position.distance(rear) > 0.02 * length)
    outline.notes.push_back("started from the rear, on line " + std::to_string(start->line));
  if (seam.norm() == 0 && start + 1 != points.end())
    points.pop_back();
  std::rotate(points.begin(), start, points.end());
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
  if (const std::size_t n = outline.points.size() - kept.size(); n > 0)
    outline.notes.push_back(std::to_string(n) + (n == 1 ? " repeated point" : " repeated points") +
                            " dropped");
  outline.points = std::move(kept);
}
} // namespace

void require_enough_points(const Outline &outline)
{
  if (outline.points.size() < least_points)
    throw outline.error(
        "too few distinct points (" + std::to_string(outline.points.size()) +
        "). A section needs at least " + std::to_string(least_points) +
        ", unless it is a closed polygon with plain corners. Give 60 or more for a curved shape.");
}

Polygon Outline::polygon() const
{
  Polygon vertices;
  for (const OutlinePoint &point : points)
    vertices.push_back(point.position);
  return vertices;
}

std::size_t Outline::farthest_from(const Point2 &point) const
{
  const auto is_nearer = [&](const OutlinePoint &a, const OutlinePoint &b)
  { return a.position.distance_square(point) < b.position.distance_square(point); };
  return std::max_element(points.begin(), points.end(), is_nearer) - points.begin();
}

void fill_in_polygon(Outline &outline)
{
  if (outline.points.size() < 3 || outline.points.size() >= least_points)
    return;
  Outline joined = outline;
  const auto [front, rear] = outline_extremes(outline);
  join_surfaces(joined, front.distance(rear));
  std::vector<OutlinePoint> &corners = joined.points;
  corners.erase(std::unique(corners.begin(), corners.end(),
                            [](const OutlinePoint &a, const OutlinePoint &b)
                            { return a.position == b.position; }),
                corners.end());
  const bool is_closed = corners.back().position == corners.front().position;
  if (is_closed)
    corners.pop_back();
  const std::size_t n = corners.size();
  if (n < (is_closed ? 3 : 4))
    return;

  const auto side = [&](const std::size_t i)
  { return corners[(i + 1) % n].position - corners[i % n].position; };
  unsigned int n_sharp = 0;
  unsigned int n_plain = 0;
  double longest_given = 0;
  for (std::size_t i = 0; i < n; ++i)
  {
    const double turning = std::abs(turning_angle(side(i), side(i + 1)));
    n_sharp += turning > 2;
    n_plain += turning > 0.8;
    if (is_closed || i + 1 < n)
      longest_given = std::max(longest_given, side(i).norm());
  }
  // The first few points of a truncated file are closed by a side longer than all of theirs.
  if ((n_sharp != 2 && n_plain != n) || side(n - 1).norm() > 1.2 * longest_given)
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
  if (length < 1e-30)
    throw outline.error("all points lie at " + rounded(rear) + ". List the outline of a section.");
  if (rear[0] - front[0] < 0.25 * length)
    throw outline.error("the outline runs along y, from " + rounded(front) + " to " +
                        rounded(rear) + ". Put x, along the chord, in the first column.");
  // Coordinates rounder than this were chosen so, not rounded.
  outline.resolution = std::min(outline.resolution, 1e-3 * length);

  require_short_perimeter(outline, length);
  join_surfaces(outline, length);
  start_at_rear(outline, front, rear);
  remove_repeated_points(outline, length);
  require_enough_points(outline);

  const double area = signed_area(outline.polygon());
  if (std::abs(area) < 1e-8 * length * length)
    throw outline.error("the outline encloses no area. List both surfaces of a section with some "
                        "thickness, once round.");
  if (area > 0)
    std::reverse(outline.points.begin(), outline.points.end());
}
} // namespace fulmar::internal
