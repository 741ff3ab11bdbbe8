#include "metric_limits.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace fulmar::internal::remeshing
{
namespace
{
/// Beyond this aspect ratio the determinants of quadratic forms drown in round-off.
constexpr double largest_aspect_ratio = 1e6;

/// The shortest axis relative to the coordinates: some 200 units in their last place.
constexpr double least_relative_size = 5e-14;

/// The angle in radians by which a boundary edge of unit length may turn. The flow turns with the
/// wall, so this also resolves a nose before the estimates have found its error.
constexpr double target_turn = 0.4;

/// The bound on curvature times squared length over height. It leaves a Jacobian of about 0.6.
constexpr double largest_flatness = 1.3;

/// The mean curvature over a stretch of boundary, which unlike a point's ignores a spline's noise.
double mean_curvature(const Curve &curve, const double parameter, const double farthest,
                      const double length)
{
  const Vector2 tangent = curve.tangent(parameter);
  const double reach = length / tangent.norm();
  const double other = std::clamp(farthest, parameter - reach, parameter + reach);
  const double distance = curve.position(other).distance(curve.position(parameter));
  return distance > 0 ? angle_between(tangent, curve.tangent(other)) / distance : 0;
}

/// Limits a metric by the boundary on one side of its node, up to the parameter `farthest`.
void limit_along_curve(Metric &metric, const Curve &curve, const double parameter,
                       const double farthest)
{
  const Vector2 tangent = curve.tangent(parameter) / curve.tangent(parameter).norm();
  for (unsigned int iteration = 0; iteration < 8; ++iteration)
  {
    const double along = 1 / metric.length(tangent);
    const double height = metric.size * metric.size / along;
    const double curvature = mean_curvature(curve, parameter, farthest, along / 2);
    if (curvature == 0)
      return;
    const double limit =
        std::min(target_turn / curvature, std::sqrt(largest_flatness * height / curvature));
    if (along <= 1.02 * limit)
      return;

    // A strip across the boundary, which leaves the height alone.
    intersect_metric(metric, metric_of_axes(tangent, std::max(limit, along / 8), 100 * height));
  }
}
} // namespace

bool intersect_metric(Metric &metric, const Metric &bound)
{
  using Matrix = dealii::Tensor<2, 2>;
  const Matrix stretch = metric.stretch();
  const Matrix inverse = Metric{1 / metric.size, -metric.shape}.stretch();

  // Where the metric is the unit circle, the bound's axes are simply cut off at one.
  const Metric relative = Metric::of_map(inverse * Matrix(bound.stretch()));
  const double elongation = std::sqrt(relative.aspect_ratio());
  if (!(relative.size / elongation < 0.99))
    return false;
  const Metric cut = metric_of_axes(long_axis(relative), std::min(relative.size * elongation, 1.),
                                    relative.size / elongation);
  metric = Metric::of_map(stretch * Matrix(cut.stretch()));
  return true;
}

void limit_to_representable(const EditableMesh &mesh, const double extent,
                            std::vector<Metric> &metrics)
{
  for (unsigned int index = 0; index < metrics.size(); ++index)
  {
    const MeshNode &node = mesh.nodes[index];
    double scale = std::max(node.position.norm(), 1e-16 * extent);
    // The parameter's round-off moves a boundary vertex too.
    if (node.starts_curve())
      scale = std::max(scale, node.departure * mesh.curve(node).tangent(node.departure).norm());
    if (node.on_boundary() && mesh.nodes[node.previous].starts_curve())
      scale = std::max(
          scale, node.arrival * mesh.curve(mesh.nodes[node.previous]).tangent(node.arrival).norm());
    const double least = least_relative_size * scale;
    const double most = std::max(least, 10 * extent);

    Metric &metric = metrics[index];
    const double elongation = std::sqrt(metric.aspect_ratio());
    const double across = std::clamp(metric.size / elongation, least, most);
    const double along =
        std::clamp(metric.size * elongation, across, std::min(most, largest_aspect_ratio * across));
    if (across != metric.size / elongation || along != metric.size * elongation)
      metric = metric_of_axes(long_axis(metric), along, across);
  }
}

void limit_by_curvature(const EditableMesh &mesh, std::vector<Metric> &metrics)
{
  for (unsigned int index = 0; index < metrics.size(); ++index)
    if (const MeshNode &node = mesh.nodes[index]; node.starts_curve())
    {
      const double end = mesh.nodes[node.next].arrival;
      limit_along_curve(metrics[index], mesh.curve(node), node.departure, end);
      limit_along_curve(metrics[node.next], mesh.curve(node), end, node.departure);
    }
}

void limit_gradation(const EditableMesh &mesh, const double gradation,
                     const std::vector<unsigned int> &sources, std::vector<Metric> &metrics)
{
  // Smallest first, which settles an isotropic field in one visit a node. Ellipses that cross can
  // keep trimming each other, so visits are counted.
  constexpr unsigned int most_visits = 8;
  std::vector<unsigned int> visits(metrics.size(), 0);
  using Entry = std::pair<double, unsigned int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<LocalMetric> prepared(metrics.begin(), metrics.end());
  for (const unsigned int index : sources)
    if (mesh.nodes[index].is_alive())
      queue.emplace(metrics[index].size, index);

  while (!queue.empty())
  {
    const double size = queue.top().first;
    const unsigned int source = queue.top().second;
    queue.pop();
    if (size != metrics[source].size || ++visits[source] > most_visits)
      continue;

    const Vector2 axis = long_axis(metrics[source]);
    const Vector2 normal = Point2(-axis[1], axis[0]);
    const double elongation = std::sqrt(metrics[source].aspect_ratio());
    const auto limit_neighbour = [&](const unsigned int target)
    {
      const Vector2 edge = mesh.nodes[target].position - mesh.nodes[source].position;
      const double along = elongation * (size + gradation * std::sqrt(prepared[source].form(edge)));
      const double across = size / elongation + gradation * edge.norm();

      // The bound holds if its axes, in the target's metric, span an ellipse round the unit circle.
      const LocalMetric &other = prepared[target];
      const double trace =
          (along * along * other.form(axis) + across * across * other.form(normal)) /
          (other.size * other.size);
      const double area = along * across / (other.size * other.size);
      if (trace >= 2 && 1 + area * area >= trace)
        return;
      if (intersect_metric(metrics[target], metric_of_axes(axis, along, across)))
      {
        prepared[target] = LocalMetric(metrics[target]);
        queue.emplace(metrics[target].size, target);
      }
    };
    mesh.for_each_neighbour(source, limit_neighbour);
  }
}
} // namespace fulmar::internal::remeshing
