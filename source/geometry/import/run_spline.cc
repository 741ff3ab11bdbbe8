#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>

#include "geometry/curves/conic_focus.h"
#include "geometry/sections/surface_fit.h"
#include "run_fit.h"

namespace fulmar::internal
{
namespace
{
/// The turn at each point, which is zero at the ends.
std::vector<double> polyline_turns(const std::vector<Point2> &points)
{
  std::vector<double> turns(points.size());
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
    turns[i] = turning_angle(points[i] - points[i - 1], points[i + 1] - points[i]);
  return turns;
}

/// The foci of the conics that fit up to two noses: places where the points turn round tightly.
std::vector<Point2> nose_foci(const std::vector<Point2> &points, const double length,
                              const bool is_periodic)
{
  const std::vector<double> turns = polyline_turns(points);
  std::vector<std::pair<double, std::size_t>> radii;
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
  {
    const double half_turn = std::abs(turns[i]) / 2;
    const double spacing =
        (points[i].distance(points[i - 1]) + points[i].distance(points[i + 1])) / 2;
    const double span = spacing * std::pow(std::cos(half_turn), 2);
    if (span < 0.1 * length * std::sin(half_turn))
      radii.emplace_back(span / (2 * std::sin(half_turn)), i);
  }
  std::sort(radii.begin(), radii.end());

  std::vector<Point2> foci;
  for (const auto &[radius, i] : radii)
  {
    if (foci.size() == 2 || (!foci.empty() && foci[0].distance(points[i]) < 0.3 * length))
      continue;
    double turn = turns[i];
    for (const int step : {-1, 1})
      for (std::size_t j = i + step;
           j < points.size() && points[j].distance(points[i]) < 5 * radius; j += step)
        turn += turns[j];
    const Vector2 back = points[i - 1] - points[i];
    const Vector2 ahead = points[i + 1] - points[i];
    const Vector2 inward = back / back.norm() + ahead / ahead.norm();
    if (std::abs(turn) <= 1)
      continue;
    // A section's nose is nearest to a parabola, unless its tip is lost between two points.
    const Point2 of_parabola = points[i] + radius / 2 * inward / inward.norm();
    const double beside = std::max(std::abs(turns[i - 1]), std::abs(turns[i + 1]));
    const bool has_lost_tip = std::min(std::abs(turns[i]), beside) > 0.65;
    foci.push_back(is_periodic || has_lost_tip ? conic_focus(points, i, of_parabola) : of_parabola);
  }
  return foci;
}

/**
 * The parameter is the arc length over the square root of the distance from each focus. It behaves
 * like sqrt(x) at a nose, where the plain arc length would need many more points.
 */
std::optional<QuinticSpline> spline_about_foci(const std::vector<Point2> &points,
                                               const std::vector<Point2> &foci,
                                               const SplineSettings &settings)
{
  const auto speed = [&](const Point2 &point)
  {
    double product = 1;
    for (const Point2 &focus : foci)
      product *= focus.distance(point);
    return std::sqrt(product);
  };
  // This is exact along a parabola, even where a coarse chord passes behind its focus.
  const std::vector<double> turns = polyline_turns(points);
  const auto first_step = [&](const std::size_t i)
  {
    double step = points[i].distance(points[i - 1]);
    for (const Point2 &focus : foci)
    {
      const Vector2 a = points[i - 1] - focus;
      const Vector2 b = points[i] - focus;
      const bool is_behind = a * b < 0 && cross(a, b) * (turns[i - 1] + turns[i]) < 0;
      const double cosine = (is_behind ? -1 : 1) * std::cos(turning_angle(a, b) / 2);
      step /= std::sqrt(a.norm() + b.norm() + 2 * std::sqrt(a.norm() * b.norm()) * cosine);
    }
    return step;
  };
  std::vector<double> knots(points.size());
  std::optional<QuinticSpline> spline;
  for (unsigned int pass = 0; pass < 3; ++pass)
  {
    // Chords in place of arcs would limit the order of accuracy to four.
    const auto rate = [&](const double parameter)
    { return spline->derivative<1>(parameter).norm() / speed(spline->position(parameter)); };
    for (std::size_t i = 1; i < points.size(); ++i)
    {
      knots[i] = knots[i - 1] + (spline ? boost::math::quadrature::gauss<double, 7>::integrate(
                                              rate, spline->knots[i - 1], spline->knots[i])
                                        : first_step(i));
      if (!(std::isfinite(knots[i]) && knots[i] > knots[i - 1]))
        return std::nullopt;
    }
    spline = smoothing_spline(knots, points,
                              {pass < 2 ? 0 : settings.resolution, settings.penalised_order});
  }
  return spline;
}

/// Whether a spline meets the points, and swings between them no more than they turn.
bool follows_points(const QuinticSpline &spline, const std::vector<Point2> &points,
                    const double resolution)
{
  const std::vector<double> turns = polyline_turns(points);
  for (std::size_t i = 0; i + 1 < points.size(); ++i)
  {
    const Vector2 chord = points[i + 1] - points[i];
    double allowed = 0.01;
    for (std::size_t j = std::max<std::size_t>(i, 1) - 1; j < std::min(i + 3, points.size()); ++j)
      allowed += std::abs(turns[j]) * (j == i || j == i + 1 ? 1 : 0.3);
    if (!(spline.position(spline.knots[i]).distance(points[i]) <= resolution + 1e-3 * chord.norm()))
      return false;
    const double width = spline.knots[i + 1] - spline.knots[i];
    for (const double fraction : {0., 0.25, 0.5, 0.75, 1.})
    {
      const Vector2 tangent = width * spline.derivative<1>(spline.knots[i] + fraction * width);
      if (!(std::abs(turning_angle(chord, tangent)) < std::min(allowed, 1.5) &&
            tangent.norm() > 0.05 * chord.norm()))
        return false;
    }
  }
  return true;
}
} // namespace

std::optional<RunFit> fit_spline(const NodeRun &run)
{
  // A spline forgets its ends within this many points, so going on round a loop makes it periodic.
  const std::size_t n_extra = run.is_periodic ? 40 : 0;
  const std::size_t n_steps = run.points.size() - 1;
  std::vector<Point2> points = run.points;
  if (run.is_periodic)
  {
    points.resize(run.points.size() + 2 * n_extra);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = run.points[(i + n_extra * (n_steps - 1)) % n_steps];
  }

  const double length = run.length();
  const double resolution = run.is_periodic || run.resolution < 1e-11 * length ? 0 : run.resolution;
  const std::vector<Point2> noses = nose_foci(points, length, run.is_periodic);
  for (const unsigned int order : {3, 2})
    for (const std::vector<Point2> &foci : {noses, {}})
      if (auto found = spline_about_foci(points, foci, {resolution, order});
          found && follows_points(*found, points, resolution))
      {
        const auto spline = std::make_shared<const QuinticSpline>(std::move(*found));
        RunFit fit;
        fit.parameters.assign(spline->knots.begin() + n_extra, spline->knots.end() - n_extra);
        fit.piece = [=, start = run.points.front(),
                     end = run.points.back()](const std::size_t first, const std::size_t last)
        {
          const std::array range = {spline->knots[first + n_extra], spline->knots[last + n_extra]};
          return std::make_shared<SplinePiece>(
              spline, range,
              std::array{first == 0 ? start : spline->position(range[0]),
                         last == n_steps ? end : spline->position(range[1])});
        };
        return fit;
      }
  return std::nullopt;
}
} // namespace fulmar::internal
