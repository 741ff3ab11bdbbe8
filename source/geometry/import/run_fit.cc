#include "run_fit.h"

#include <algorithm>

#include "geometry/curves/simple_curves.h"

namespace fulmar::internal
{
double NodeRun::length() const
{
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    sum += points[i].distance(points[i - 1]);
  return sum;
}

std::optional<RunFit> fit_line(const NodeRun &run)
{
  const LineSegment line(run.points.front(), run.points.back());
  const Vector2 chord = line.tangent(0);
  if (run.points.front() == run.points.back())
    return std::nullopt;

  const double allowed = 1.5 * run.resolution + run.tolerance * chord.norm() / 100;
  RunFit fit;
  fit.parameters = {0};
  for (std::size_t i = 1; i + 1 < run.points.size(); ++i)
  {
    const double t = (run.points[i] - run.points[0]) * chord / chord.norm_square();
    if (!(t > fit.parameters.back() && t < 1 &&
          line.position(t).distance(run.points[i]) <= allowed))
      return std::nullopt;
    fit.parameters.push_back(t);
  }
  fit.parameters.push_back(1);
  fit.piece = [line, t = fit.parameters](const std::size_t first, const std::size_t last)
  { return std::make_shared<LineSegment>(line.position(t[first]), line.position(t[last])); };
  return fit;
}

std::optional<RunFit> fit_arc(const NodeRun &run)
{
  // Least squares of the differences between the squared distances and the squared radius.
  const auto &points = run.points;
  const bool is_closed = points.front() == points.back();
  const std::size_t n = points.size() - is_closed;
  Point2 centre;
  if (is_closed)
  {
    for (std::size_t i = 0; i < n; ++i)
      centre += points[i] / static_cast<double>(n);
    dealii::Tensor<2, 2> moments;
    Vector2 right;
    for (std::size_t i = 0; i < n; ++i)
    {
      const Vector2 offset = points[i] - centre;
      moments += outer_product(offset, offset);
      right += offset * offset.norm_square() / 2;
    }
    if (!(determinant(moments) > 0))
      return std::nullopt;
    centre += invert(moments) * right;
  }
  else
  {
    // The centre lies on the bisector of the chord, so that the arc meets both ends.
    const Vector2 half = (points.back() - points.front()) / 2;
    const Vector2 normal = Point2(-half[1], half[0]);
    centre = points.front() + half;
    double moment = 0;
    double right = 0;
    for (const Point2 &point : points)
    {
      const double height = (point - centre) * normal;
      moment += height * height;
      right += height * (point.distance_square(centre) - half.norm_square()) / 2;
    }
    if (!(moment > 0))
      return std::nullopt;
    centre += right / moment * normal;
  }

  double radius = centre.distance(points[0]);
  for (std::size_t i = 1; i < n && run.is_periodic; ++i)
    radius += (centre.distance(points[i]) - radius) / (i + 1);

  // A flatter arc would lose digits to its distant centre.
  const double length = run.length();
  if (!(radius < 1e3 * length))
    return std::nullopt;

  const double allowed = 2 * run.resolution + run.tolerance * std::min(radius, length);
  const double sense = cross(points[0] - centre, points[1] - centre) > 0 ? 1 : -1;
  RunFit fit;
  for (const Point2 &point : points)
  {
    double angle = sense * std::atan2(point[1] - centre[1], point[0] - centre[0]);
    const double before = fit.parameters.empty() ? angle - 1 : fit.parameters.back();
    angle += 2 * dealii::numbers::PI * std::round((before - angle) / (2 * dealii::numbers::PI));
    if (!(angle > before && std::abs(centre.distance(point) - radius) <= allowed))
      return std::nullopt;
    fit.parameters.push_back(angle);
  }
  fit.piece = [=, angles = fit.parameters](const std::size_t first, const std::size_t last)
  {
    return std::make_shared<CircularArc>(centre, radius, sense * angles[first],
                                         sense * angles[last]);
  };
  return fit;
}
} // namespace fulmar::internal
