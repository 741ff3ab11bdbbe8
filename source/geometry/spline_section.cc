#include "spline_section.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

#include "smoothing_spline.h"
#include "wall_division.h"

namespace fulmar::internal
{
namespace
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

/// The two ends, and the points where the outline turns far more than at those nearby.
std::vector<std::size_t> outline_corners(const Outline &outline)
{
  const auto &points = outline.points;
  const double nearby = 0.15 * outline.chord_line().norm();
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
    if (turning > outline.least_turning(i) &&
        beside < 0.12 * std::min(turning, dealii::numbers::PI - turning))
      corners.push_back(i);
  }
  corners.push_back(points.size() - 1);
  return corners;
}

/// The focus of the parabola that fits the nose, if there is one.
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

/**
 * The parameter is the arc length of the complex square root of the position from the focus. That
 * root unfolds the nose into a nearly straight line, so the parameter behaves like sqrt(x) there,
 * however the points are spaced. Without a focus it is the plain arc length.
 */
QuinticSpline fit_surface(const Polygon &points, const std::optional<Point2> &focus,
                          const SplineSettings &settings)
{
  std::vector<double> knots = {0};
  for (std::size_t i = 1; i < points.size(); ++i)
  {
    double step = points[i].distance(points[i - 1]);
    if (focus)
    {
      const Vector2 a = points[i - 1] - *focus;
      const Vector2 b = points[i] - *focus;
      step /= std::sqrt(a.norm() + b.norm() +
                        2 * std::sqrt(a.norm() * b.norm()) * std::cos(turning_angle(a, b) / 2));
    }
    knots.push_back(knots.back() + step);
  }

  // Chords in place of arcs would limit the order of accuracy to four.
  const QuinticSpline draft = smoothing_spline(knots, points, settings);
  const auto speed = [&](const double parameter)
  {
    return draft.derivative<1>(parameter).norm() /
           (focus ? 2 * std::sqrt(focus->distance(draft.position(parameter))) : 1);
  };
  for (std::size_t i = 1; i < points.size(); ++i)
    knots[i] = knots[i - 1] + boost::math::quadrature::gauss<double, 7>::integrate(
                                  speed, draft.knots[i - 1], draft.knots[i]);
  return smoothing_spline(knots, points, settings);
}

/// The parameter near a knot at which the spline is farthest from the trailing edge.
double leading_parameter(const QuinticSpline &spline, const std::size_t knot, const Point2 &edge)
{
  std::size_t low = knot - 1;
  std::size_t high = knot + 1;
  const auto recedes = [&](const double parameter)
  { return (spline.position(parameter) - edge) * spline.derivative<1>(parameter) > 0; };
  while (low > 0 && !recedes(spline.knots[low]))
    --low;
  while (high + 1 < spline.knots.size() && recedes(spline.knots[high]))
    ++high;
  std::array<double, 2> bracket = {{spline.knots[low], spline.knots[high]}};
  for (unsigned int step = 0; step < 60; ++step)
  {
    const double middle = (bracket[0] + bracket[1]) / 2;
    bracket[recedes(middle) ? 0 : 1] = middle;
  }
  return bracket[0];
}

struct FittedSection
{
  Section section;
  double largest_miss = 0;
};

FittedSection fit_section(const Outline &outline, const std::vector<std::size_t> &corners,
                          const unsigned int penalised_order, const bool follows_tail_chords)
{
  const std::size_t nose = outline.nose();
  const bool is_nose_sharp = std::count(corners.begin(), corners.end(), nose) > 0;
  const auto focus = is_nose_sharp ? std::nullopt : nose_focus(outline);
  FittedSection result{
      {outline.title, {}, outline.points[nose].position, outline.points[0].position}};
  Section &section = result.section;
  for (std::size_t corner = 1; corner < corners.size(); ++corner)
  {
    const std::size_t first = corners[corner - 1];
    Polygon points;
    for (std::size_t i = first; i <= corners[corner]; ++i)
      points.push_back(outline.points[i].position);
    const SplineSettings settings{outline.resolution,
                                  penalised_order,
                                  {{follows_tail_chords && corner == 1,
                                    follows_tail_chords && corner + 1 == corners.size()}}};
    const auto spline = std::make_shared<const QuinticSpline>(fit_surface(points, focus, settings));
    for (std::size_t i = 0; i < points.size(); ++i)
      result.largest_miss =
          std::max(result.largest_miss, points[i].distance(spline->position(spline->knots[i])));

    const auto add = [&](const std::array<double, 2> &range, const std::array<Point2, 2> &ends)
    { section.pieces.push_back(std::make_shared<SplinePiece>(spline, range, ends)); };
    if (first < nose && nose < corners[corner])
    {
      const double split = leading_parameter(*spline, nose - first, section.trailing_edge);
      section.leading_edge = spline->position(split);
      add({{0, split}}, {{points.front(), section.leading_edge}});
      add({{split, spline->knots.back()}}, {{section.leading_edge, points.back()}});
    }
    else
      add({{0, spline->knots.back()}}, {{points.front(), points.back()}});
  }
  return result;
}

std::optional<Point2> find_crossing(const Section &section)
{
  constexpr double least_wedge = 1e-4;
  if (!(turning_angle(-section.pieces.back()->tangent(1), section.pieces.front()->tangent(0)) >
        least_wedge))
    return section.trailing_edge;
  std::vector<WallEdge> edges = divide_wall(section, 20);
  return untangle_wall(section, edges);
}
} // namespace

Section spline_section(Outline &outline)
{
  const std::vector<std::size_t> corners = outline_corners(outline);
  for (std::size_t i = 1; i + 1 < corners.size(); ++i)
    outline.notes.push_back("a corner at " + rounded(outline.points[corners[i]].position));

  // Where the smoothest curve crosses itself in a thin tail, one closer to the polygon may not.
  Point2 crossing;
  for (const auto &[order, follows_tail_chords] : {std::pair(3U, false), {3U, true}, {2U, true}})
  {
    const auto [section, largest_miss] = fit_section(outline, corners, order, follows_tail_chords);
    if (const auto place = find_crossing(section))
    {
      crossing = *place;
      continue;
    }
    if (largest_miss > 1e-10 * section.chord())
      outline.notes.push_back("rounding smoothed by up to " +
                              rounded(largest_miss / section.chord(), 2) + " chords");
    return section;
  }

  const auto nearest =
      std::min_element(outline.points.begin(), outline.points.end(),
                       [&](const OutlinePoint &a, const OutlinePoint &b)
                       { return a.position.distance(crossing) < b.position.distance(crossing); });
  throw outline.error(nearest->line, "the smooth outline through the points crosses itself near " +
                                         rounded(crossing) +
                                         ". Correct the points there, or add more.");
}
} // namespace fulmar::internal
