#include "bluff_section.h"

#include <algorithm>
#include <cmath>

#include "geometry/curves/conic_focus.h"

namespace fulmar::internal
{
namespace
{
/// A closed outline that starts at another of its points.
Outline restarted(Outline outline, const std::size_t start)
{
  auto &points = outline.points;
  points.pop_back();
  std::rotate(points.begin(), points.begin() + start, points.end());
  points.push_back(points.front());
  return outline;
}

/// The middle of the foremost points along x, or of the rearmost for a direction of +1.
Point2 end_along_x(const Polygon &points, const double direction)
{
  const auto is_short_of = [&](const Point2 &a, const Point2 &b)
  { return direction * a[0] < direction * b[0]; };
  Point2 low = *std::max_element(points.begin(), points.end(), is_short_of);
  Point2 high = low;
  const double tolerance =
      1e-12 * std::abs(low[0] - (*std::min_element(points.begin(), points.end(), is_short_of))[0]);
  for (const Point2 &point : points)
    if (std::abs(point[0] - low[0]) <= tolerance)
    {
      low[1] = std::min(low[1], point[1]);
      high[1] = std::max(high[1], point[1]);
    }
  return (low + high) / 2;
}
} // namespace

std::vector<std::size_t> loop_corners(const Outline &outline)
{
  const std::size_t n = outline.points.size() - 1;
  Outline twice = outline;
  twice.points.insert(twice.points.end(), outline.points.begin() + 1, outline.points.end());
  std::vector<std::size_t> corners;
  for (const std::size_t corner : outline_corners(twice))
    if (corner > n / 2 && corner <= n / 2 + n)
      corners.push_back(corner % n);
  std::sort(corners.begin(), corners.end());
  if (!corners.empty())
    corners.push_back(corners[0] + n);
  return corners;
}

FittedSection fit_bluff_section(const Outline &outline, const std::vector<std::size_t> &corners,
                                const unsigned int penalised_order)
{
  const Polygon loop = outline.polygon();
  const std::size_t n = loop.size() - 1;
  const std::size_t nose = outline.nose();
  std::vector<Point2> foci;
  for (const std::size_t start : {std::size_t(0), nose})
  {
    const Outline turned = restarted(outline, start);
    const bool is_corner =
        std::count(corners.begin(), corners.end(), (start + turned.nose()) % n) > 0;
    if (const auto focus = is_corner ? std::nullopt : nose_focus(turned);
        focus && signed_distance(*focus, loop) < 0)
      foci.push_back(conic_focus(turned.polygon(), turned.nose(), *focus));
  }

  FittedSection result{{outline.title, {}, end_along_x(loop, -1), end_along_x(loop, 1), false}};
  const auto fit = [&](const std::size_t first, const std::size_t last)
  {
    Polygon points;
    for (std::size_t i = first; i <= last; ++i)
      points.push_back(loop[i % n]);
    auto spline = std::make_shared<const QuinticSpline>(
        fit_surface(points, foci, {outline.resolution, penalised_order}));
    result.note_misses(*spline, points);
    return spline;
  };
  const auto add = [&](const std::shared_ptr<const QuinticSpline> &spline,
                       const std::array<double, 2> &range, const std::array<Point2, 2> &ends)
  { result.section.pieces.push_back(std::make_shared<SplinePiece>(spline, range, ends)); };
  for (std::size_t k = 1; k < corners.size(); ++k)
  {
    const auto spline = fit(corners[k - 1], corners[k]);
    add(spline, {{0, spline->knots.back()}}, {{loop[corners[k - 1] % n], loop[corners[k] % n]}});
  }
  if (corners.empty())
  {
    // The ends' effect dies out in the laps before and after, which leaves a periodic spline.
    const std::size_t start = std::min(8 * n, std::max<std::size_t>(n, 1000) / n * n);
    const auto spline = fit(0, 2 * start + n);
    const std::vector<double> &knots = spline->knots;
    const Point2 rear = spline->position(knots[start]);
    const Point2 front = spline->position(knots[start + nose]);
    add(spline, {{knots[start], knots[start + nose]}}, {{rear, front}});
    add(spline, {{knots[start + nose], knots[start + n]}}, {{front, rear}});
  }
  return result;
}
} // namespace fulmar::internal
