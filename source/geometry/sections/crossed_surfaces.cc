#include "crossed_surfaces.h"

#include <cmath>

#include "geometry/generation/wall_division.h"

namespace fulmar::internal
{
namespace
{
/// Gives a point's distance ahead of the trailing edge and its height, in chords.
class TailFrame
{
public:
  explicit TailFrame(const Outline &outline)
      : tail(outline.tail()), chord_line(outline.chord_line())
  {
  }

  Point2 operator()(const Point2 &point) const
  {
    return Point2((tail - point) * chord_line, cross(chord_line, point - tail)) /
           chord_line.norm_square();
  }

  /// One chord long.
  Vector2 upward() const { return Point2(-chord_line[1], chord_line[0]); }

private:
  Point2 tail;
  Vector2 chord_line;
};

/// d (1 - d)^power over its peak, which lies at d = 1 / (power + 1).
double thickening_shape(const double distance, const double power)
{
  const double d = std::clamp(distance, 0., 1.);
  return d * (power + 1) * std::pow((1 - d) * (power + 1) / power, power);
}

/// The distance from the trailing edge of each vertex of the lower surface, and the thickness
/// there.
Polygon thickness_along(const Section &section, const TailFrame &frame)
{
  Polygon wall = wall_polygon(section, divide_wall(section, 20));
  wall.push_back(wall[0]);
  std::transform(wall.begin(), wall.end(), wall.begin(), frame);
  // The wedge of the two tangents gives the first station.
  constexpr double step = 1e-6;
  Polygon thickness = {{step, step * turning_angle(-section.pieces.back()->tangent(1),
                                                   section.pieces.front()->tangent(0))}};
  std::size_t upper = wall.size() - 1;
  for (std::size_t lower = 1; lower < upper && wall[lower][0] < 0.9; ++lower)
  {
    const double distance = wall[lower][0];
    while (upper > lower && wall[upper - 1][0] < distance)
      --upper;
    const Vector2 side = wall[upper - 1] - wall[upper];
    if (distance > 0 && side[0] > 0)
      thickness.emplace_back(distance, wall[upper][1] - wall[lower][1] +
                                           (distance - wall[upper][0]) * side[1] / side[0]);
  }
  return thickness;
}
} // namespace

bool drop_crossed_end_points(Outline &outline)
{
  auto &points = outline.points;
  const std::size_t last = points.size() - 1;
  const TailFrame frame(outline);
  const auto wedge = [&](const std::size_t i)
  {
    return turning_angle(points[last - i].position - outline.tail(),
                         points[i].position - outline.tail());
  };
  constexpr double reach = 0.01;
  if (last < 12 || wedge(1) > 0 || wedge(2) <= 0 || frame(points[1].position)[0] > reach ||
      frame(points[last - 1].position)[0] > reach)
    return false;
  outline.warn(points[1].line, "the point " + rounded(points[1].position) +
                                   " of the lower surface lies above the upper one, which has " +
                                   rounded(points[last - 1].position) + " on line " +
                                   std::to_string(points[last - 1].line) +
                                   ". Both are skipped. Check them for a typing error.");
  points.erase(points.end() - 2);
  points.erase(points.begin() + 1);
  return true;
}

void Thickening::apply(Outline &outline) const
{
  const TailFrame frame(outline);
  const std::size_t nose = outline.nose();
  for (std::size_t i = 1; i + 1 < outline.points.size(); ++i)
  {
    Point2 &point = outline.points[i].position;
    point +=
        (i < nose ? -height : height) * thickening_shape(frame(point)[0], power) * frame.upward();
  }
}

std::optional<Thickening> least_thickening(const Section &section, const Outline &outline)
{
  // The aim is a wedge of half a degree that grows into a plate, with room for the next fit.
  constexpr double wedge = 0.01;
  constexpr double plate = 1e-4;
  const TailFrame frame(outline);
  const Polygon thickness = thickness_along(section, frame);

  // Only points are moved, so the peak must not lie behind the last of them.
  const auto &points = outline.points;
  const double spacing =
      std::max(frame(points[1].position)[0], frame(points[points.size() - 2].position)[0]);
  std::optional<Thickening> least;
  for (unsigned int power = 1; power <= 1024 && (power == 1 || power * spacing < 1); power *= 2)
  {
    Thickening trial{1. * power, 0};
    for (const Point2 &station : thickness)
      if (const double lack = std::min(wedge * station[0], plate) - station[1]; lack > 0)
        trial.height = std::max(trial.height, lack / 2 / thickening_shape(station[0], power));
    if (trial.height > 0 && (!least || trial.height < least->height))
      least = trial;
  }
  return least;
}
} // namespace fulmar::internal
