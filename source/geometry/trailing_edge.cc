#include <algorithm>
#include <cmath>

#include "outline.h"

namespace fulmar::internal
{
namespace
{
constexpr double one_degree = dealii::numbers::PI / 180;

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
  // A round tail turns gradually, and is left for require_sharp_edge().
  if (std::abs(outline.turning(corner)) < 40 * one_degree)
    return;
  for (std::size_t i = 0; i < corner; ++i)
    base.push_back(outline.points[i].position);
  outline.points.erase(outline.points.begin(), outline.points.begin() + corner);
}

/// A gap along the chord means that one surface stops a point short of the trailing edge.
void complete_short_surface(Outline &outline, const Vector2 &chord_line)
{
  auto &points = outline.points;
  const Vector2 gap = points.front().position - points.back().position;
  const bool is_last_short = gap * chord_line > 0;
  const double spacing = outline.side(is_last_short ? points.size() - 2 : 0).norm();
  if (angle_to_chord(gap, chord_line) > 30 * one_degree || gap.norm() < 0.1 * spacing)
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

void require_sharp_edge(const Outline &outline)
{
  const std::size_t last = outline.points.size() - 1;
  const double wedge = std::abs(turning_angle(outline.side(0), -outline.side(last - 1)));
  // Seen through few points, a round tail is a wedge whose sides bend at once.
  const double bend = std::min(-outline.turning(1), -outline.turning(last - 1));
  if (wedge > 90 * one_degree || (wedge > 30 * one_degree && bend > 0.22 * wedge))
    throw outline.error(outline.points[0].line,
                        "there is no sharp trailing edge at the rear, " + rounded(outline.tail()) +
                            ": the surfaces meet at " + rounded(wedge / one_degree, 3) +
                            " degrees, and inviscid lift is undefined without one. Make the tail "
                            "sharp or cut it off square, with x growing from nose to tail.");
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
  if (gap > 0.1)
    throw outline.error(ends[0].line, width + ", between " + rounded(ends[0].position) + " and " +
                                          rounded(ends[1].position) +
                                          ". Close it to 10 % or less.");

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
  if (gap > 0.005)
    outline.warn(ends[0].line, width + ". Closing it thins the rear of the section noticeably.");
}

/// In a cusp, rounding can put points on the other surface or beyond it.
void remove_unresolved_cusp(Outline &outline)
{
  const auto &points = outline.points;
  const std::size_t nose = outline.nose();
  const double reach = 0.05 * outline.chord_line().norm();
  const auto is_on_other_surface = [&](const std::size_t i)
  {
    for (std::size_t j = i < nose ? nose : 0; j < (i < nose ? points.size() - 1 : nose); ++j)
    {
      const Vector2 side = outline.side(j);
      const Vector2 offset = points[i].position - points[j].position;
      const double fraction = std::clamp(offset * side / side.norm_square(), 0., 1.);
      if ((offset - fraction * side).norm() < 0.9 * outline.resolution)
        return true;
    }
    return false;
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
  Polygon base;
  for (unsigned int end = 0; end < 2; ++end)
  {
    remove_base_points(outline, chord_line, base);
    std::reverse(outline.points.begin(), outline.points.end());
  }
  complete_short_surface(outline, chord_line);
  require_sharp_edge(outline);
  pinch_base(outline, base);
  remove_unresolved_cusp(outline);
}
} // namespace fulmar::internal
