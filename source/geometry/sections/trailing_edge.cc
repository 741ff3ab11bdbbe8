#include <algorithm>
#include <cmath>

#include "outline.h"

namespace fulmar::internal
{
namespace
{
constexpr double one_degree = dealii::numbers::PI / 180;

/// In chords. Closing a base wider than the first makes another body, and the second is kept.
constexpr double widest_thin_base = 0.025;
constexpr double widest_closed_base = 0.1;

/// The angle between a line and the chord, up to a right angle.
double angle_to_chord(const Vector2 &line, const Vector2 &chord_line)
{
  return std::atan2(std::abs(cross(line, chord_line)), std::abs(line * chord_line));
}

/// Removes the points at the front of the list that lie on a blunt base, short of its corner.
void remove_base_points(Outline &outline, const Vector2 &chord_line, Polygon &base)
{
  std::size_t corner = 0;
  while (corner + 6 < outline.points.size() &&
         angle_to_chord(outline.side(corner), chord_line) > 60 * one_degree)
    ++corner;
  // A round tail turns gradually, and is left for why_tail_is_bluff().
  if (std::abs(outline.turning(corner)) < 40 * one_degree)
    return;
  for (std::size_t i = 0; i < corner; ++i)
    base.push_back(outline.points[i].position);
  outline.points.erase(outline.points.begin(), outline.points.begin() + corner);
}

/// A gap along the surface means that one surface stops a point short of the trailing edge.
void complete_short_surface(Outline &outline, const Vector2 &chord_line)
{
  auto &points = outline.points;
  const Vector2 gap = points.front().position - points.back().position;
  const bool is_last_short = gap * chord_line > 0;
  const Vector2 last_side = outline.side(is_last_short ? points.size() - 2 : 0);
  const double spacing = last_side.norm();
  // A base would begin with a corner.
  const bool follows_surface =
      std::abs(turning_angle(last_side, gap)) < 40 * one_degree && gap.norm() <= 1.2 * spacing;
  if ((angle_to_chord(gap, chord_line) > 30 * one_degree && !follows_surface) ||
      gap.norm() < 0.1 * spacing)
    return;

  const OutlinePoint end = is_last_short ? points.back() : points.front();
  const OutlinePoint edge = is_last_short ? points.front() : points.back();
  const std::string text = "this surface stops at " + rounded(end.position) +
                           ", short of the trailing edge at " + rounded(edge.position);
  if (gap.norm() > 1.2 * spacing)
    throw outline.error(end.line, text + ". Add the missing points.");
  outline.warn(end.line, text + ", and is continued to it.");
  points.insert(is_last_short ? points.end() : points.begin(), edge);
}

/// Empty for a tail that is sharp, or that can be made so.
std::string why_tail_is_bluff(const Outline &outline)
{
  const std::size_t last = outline.points.size() - 1;
  const double gap = outline.points[0].position.distance(outline.points[last].position) /
                     outline.chord_line().norm();
  if (gap > widest_closed_base)
    return "the base is too wide to close, and is kept";

  const double wedge = std::abs(turning_angle(outline.side(0), -outline.side(last - 1)));
  // Seen through few points, a round tail is a wedge whose sides bend at once.
  const double bend = std::min(-outline.turning(1), -outline.turning(last - 1));
  if (wedge < 89 * one_degree && (wedge <= 30 * one_degree || bend <= 0.22 * wedge))
    return {};
  return "the tail at " + rounded(outline.tail()) + " is round or blunt" +
         (outline.turning(outline.nose()) < -2
              ? ", and the nose sharp: x should grow from nose to tail"
              : "");
}

/// Joins the ends of an outline by a straight line, with enough points to show that it is one.
void close_bluff_tail(Outline &outline, const std::string &cause)
{
  auto &points = outline.points;
  const Vector2 gap = points.front().position - points.back().position;
  const double spacing = std::max(outline.side(0).norm(), outline.side(points.size() - 2).norm());
  const OutlinePoint end = points.back();
  if (gap.norm() <= std::max(4 * outline.resolution, 1e-9 * outline.chord_line().norm()))
    points.pop_back();
  else if (gap.norm() > 2 * spacing ||
           std::abs(turning_angle(gap, outline.side(0))) > 40 * one_degree)
    for (const double fraction : {0.25, 0.5, 0.75})
      points.push_back({end.position + fraction * gap, end.line});
  points.push_back(points.front());
  outline.has_bluff_tail = true;
  outline.warn_of_undefined_lift(points[0].line, cause);
}

/// The outline with both ends drawn to one point, by a shift that grows as a power of the station.
Polygon pinched_outline(const Outline &outline, const Point2 &edge, const int power)
{
  const auto &points = outline.points;
  const Vector2 chord_line = outline.chord_line();
  const std::size_t nose = outline.nose();
  const Point2 front = points[nose].position;
  Polygon polygon = {edge};
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
  {
    const Point2 &end = (i < nose ? points.front() : points.back()).position;
    const double station = (points[i].position - front) * chord_line / ((end - front) * chord_line);
    polygon.push_back(points[i].position + std::pow(std::min(station, 1.), power) * (edge - end));
  }
  return polygon;
}

/**
 * Closes a blunt base and keeps the camber line. The fourth power turns an open NACA section into
 * the usual closed one. A tail that flares towards its base needs a higher one.
 */
void pinch_base(Outline &outline, const Polygon &base)
{
  auto &points = outline.points;
  const std::array<OutlinePoint, 2> ends = {{points.front(), points.back()}};
  const Vector2 chord_line = outline.chord_line();
  const double gap = ends[0].position.distance(ends[1].position) / chord_line.norm();
  if (gap < 1e-12)
  {
    points.back().position = points.front().position;
    return;
  }
  const std::string width =
      "the trailing edge is open by " + rounded(100 * gap, 3) + " % of the chord";

  // A point of the file behind the middle of the base marks the true end of the chord.
  double overhang = 0;
  for (const Point2 &point : base)
    if (point != ends[0].position && point != ends[1].position)
      overhang =
          std::max(overhang, (point - outline.tail()) * chord_line / chord_line.norm_square());
  const Point2 edge = outline.tail() + overhang * chord_line;

  Polygon closed = pinched_outline(outline, edge, 4);
  for (int power = 8; power <= 128 && !crossing_sides(closed).empty(); power *= 2)
    if (Polygon trial = pinched_outline(outline, edge, power); crossing_sides(trial).empty())
      closed = std::move(trial);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i].position = closed[i % closed.size()];

  const double shift = std::max(edge.distance(ends[0].position), edge.distance(ends[1].position));
  outline.notes.push_back("blunt trailing edge closed, which moved the surface by up to " +
                          rounded(shift / chord_line.norm(), 2) + " chords");
  if (gap > widest_thin_base)
    outline.warn_of_undefined_lift(ends[0].line,
                                   width + ". It is closed, but that makes another body of it");
  else if (gap > 0.005)
    outline.warn(ends[0].line, width + ". Closing it thins the rear of the section noticeably.");
}

/// In a cusp, rounding can put points on the other surface or beyond it.
void remove_unresolved_cusp(Outline &outline)
{
  const auto &points = outline.points;
  const std::size_t nose = outline.nose();
  const double reach = 0.05 * outline.chord_line().norm();
  std::array<std::vector<std::size_t>, 2> rear_sides;
  for (std::size_t j = 0; j + 1 < points.size() && outline.resolution > 0; ++j)
    if (distance_to_segment(outline.tail(), points[j].position, points[j + 1].position) < 2 * reach)
      rear_sides[j < nose ? 0 : 1].push_back(j);
  const auto is_on_other_surface = [&](const std::size_t i)
  {
    const std::vector<std::size_t> &sides = rear_sides[i < nose ? 1 : 0];
    return std::any_of(sides.begin(), sides.end(),
                       [&](const std::size_t j)
                       {
                         return distance_to_segment(points[i].position, points[j].position,
                                                    points[j + 1].position) <
                                0.9 * outline.resolution;
                       });
  };

  std::vector<OutlinePoint> kept;
  for (std::size_t i = 0; i < points.size(); ++i)
    if (i == 0 || i + 1 == points.size() || points[i].position.distance(outline.tail()) > reach ||
        !is_on_other_surface(i))
      kept.push_back(points[i]);
  if (kept.size() < points.size())
    outline.notes.push_back(std::to_string(points.size() - kept.size()) +
                            " of them skipped where the tail is thinner than the last digit");
  outline.points = std::move(kept);
}
} // namespace

void close_trailing_edge(Outline &outline)
{
  const Vector2 chord_line = outline.chord_line();
  const std::vector<OutlinePoint> given = outline.points;
  Polygon base;
  for (unsigned int end = 0; end < 2; ++end)
  {
    remove_base_points(outline, chord_line, base);
    std::reverse(outline.points.begin(), outline.points.end());
  }
  complete_short_surface(outline, chord_line);
  if (const std::string cause = why_tail_is_bluff(outline); !cause.empty())
  {
    if (!base.empty())
      outline.points = given;
    close_bluff_tail(outline, cause);
    return;
  }
  pinch_base(outline, base);
  remove_unresolved_cusp(outline);
}
} // namespace fulmar::internal
