#pragma once

#include <algorithm>
#include <cmath>
#include <set>

#include "sample_meshes.h"

namespace fulmar::internal::samples
{
/// How well a mesh fits a metric, by quadrature and with none of the remesher's own formulas.
struct MetricFit
{
  MetricFit(const TriangleMesh &mesh, const MetricFunction &metric)
  {
    std::set<std::pair<unsigned int, unsigned int>> edges;
    double ideal_count = 0;
    for (const auto &triangle : mesh.triangles)
    {
      for (unsigned int i = 0; i < 3; ++i)
        edges.insert(std::minmax(triangle[i], triangle[(i + 1) % 3]));
      const Point2 &origin = mesh.vertices[triangle[0]];
      const Vector2 u = mesh.vertices[triangle[1]] - origin;
      const Vector2 v = mesh.vertices[triangle[2]] - origin;
      const double area = cross(u, v) * 2 / std::sqrt(3.);
      for (const Vector2 &offset : {(u + v) / 6, (4 * u + v) / 6, (u + 4 * v) / 6})
        ideal_count += area / 3 / std::pow(metric(origin + offset).size, 2);

      const Metric centre = metric(origin + (u + v) / 3);
      const double mean_square = (std::pow(centre.length(u), 2) + std::pow(centre.length(v), 2) +
                                  std::pow(centre.length(u - v), 2)) /
                                 3;
      const double quality = area / (centre.size * centre.size * mean_square);
      error_ratio += std::pow(mean_square, 6);
      least_quality = std::min(least_quality, quality);
      mean_quality += quality / mesh.triangles.size();
    }
    count_ratio = mesh.triangles.size() / ideal_count;
    error_ratio *= std::pow(count_ratio, 5) / ideal_count;

    for (const auto &[a, b] : edges)
    {
      constexpr unsigned int n_steps = 8;
      const Vector2 step = (mesh.vertices[b] - mesh.vertices[a]) / n_steps;
      double length = 0;
      for (unsigned int i = 0; i < n_steps; ++i)
        length += metric(mesh.vertices[a] + (i + 0.5) * step).length(step);
      unit_share += (length > std::sqrt(0.5) && length < std::sqrt(2.)) / double(edges.size());
      spread += std::pow(std::log(length), 2) / edges.size();
      longest = std::max(longest, length);
    }
    spread = std::sqrt(spread);
  }

  /// The number of cells over the metric's ideal.
  double count_ratio = 0;

  /// The share of edges within sqrt(2) of unit length.
  double unit_share = 0;

  /// The root mean square of the logarithms of the lengths.
  double spread = 0;

  /// The error of a method of order ten, over that of as many perfect cells.
  double error_ratio = 0;

  double longest = 0;
  double mean_quality = 0;
  double least_quality = 1;
};
} // namespace fulmar::internal::samples
