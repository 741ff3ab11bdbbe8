#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>

#include "geometry/curves/simple_curves.h"
#include "geometry/generation/first_mesh.h"
#include "geometry/sections/load_section.h"
#include "remesh/remesher.h"

/// Meshes and metrics for the remesher's tests and benchmarks.
namespace fulmar::internal::samples
{
using MetricFunction = std::function<Metric(const Point2 &)>;

/// The unit square, as two triangles.
inline TriangleMesh square()
{
  TriangleMesh mesh;
  mesh.vertices = {Point2(0, 0), Point2(1, 0), Point2(1, 1), Point2(0, 1)};
  mesh.triangles = {{{0, 1, 2}}, {{0, 2, 3}}};
  for (unsigned int side = 0; side < 4; ++side)
  {
    const unsigned int end = (side + 1) % 4;
    mesh.domain.push_back({std::make_shared<LineSegment>(mesh.vertices[side], mesh.vertices[end])});
    mesh.boundary_edges.push_back({{{side, end}}, side, {{0, 1}}});
  }
  return mesh;
}

/// The ring between the radii 1 and 3, each of whose circles is one closed piece.
inline TriangleMesh annulus()
{
  constexpr unsigned int n = 12;
  const double turn = 2 * dealii::numbers::PI;
  TriangleMesh mesh;
  mesh.domain = {{std::make_shared<CircularArc>(Point2(), 1, turn, 0), wall_id},
                 {std::make_shared<CircularArc>(Point2(), 3, 0, turn), far_field_id}};
  for (unsigned int piece = 0; piece < 2; ++piece)
    for (unsigned int i = 0; i < n; ++i)
    {
      mesh.vertices.push_back(mesh.domain[piece].curve->position(1. * i / n));
      mesh.boundary_edges.push_back(
          {{{piece * n + i, piece * n + (i + 1) % n}}, piece, {{1. * i / n, (i + 1.) / n}}});
    }
  for (unsigned int i = 0; i < n; ++i)
  {
    mesh.triangles.push_back({{(n - i) % n, n + i, n + (i + 1) % n}});
    mesh.triangles.push_back({{(n - i) % n, n + (i + 1) % n, n - i - 1}});
  }
  return mesh;
}

inline TriangleMesh airfoil(const std::string &name, const double radius)
{
  return first_mesh(load_section(name).section, Point2(0.5, 0), radius);
}

/// The metric with edges `along` long at an angle, and `across` long across it.
inline Metric oriented(const double angle, const double along, const double across)
{
  return {std::sqrt(along * across),
          std::log(along / across) * Point2(std::cos(2 * angle), std::sin(2 * angle))};
}

/// Rings round the trailing edge from `least` up, a finer nose, and a thin wake.
inline MetricFunction airfoil_metric(const double least, const double slope = 0.9)
{
  return [=](const Point2 &x)
  {
    const double size =
        std::min(least + slope * x.distance(Point2(1, 0)), slope * (0.01 + 0.7 * x.norm()));
    const double height = x[0] > 1 ? least + size / 20 + slope * std::abs(x[1]) : size;
    return oriented(0, size, std::min(size, height));
  };
}

/// A straight layer across the square, with aspect ratios up to 1e4.
inline Metric layer_metric(const Point2 &x)
{
  return oriented(0, 0.1, 1e-5 + 0.4 * std::abs(x[1] - 0.4));
}

/// A layer on the annulus's inner wall, nearly as flat as its curvature allows.
inline Metric ring_metric(const Point2 &x)
{
  const double height = 1e-3 + 0.5 * std::abs(x.norm() - 1);
  return oriented(std::atan2(x[0], -x[1]), std::min(0.4, 0.9 * std::sqrt(height)), height);
}

inline unsigned int vertex_nearest(const TriangleMesh &mesh, const Point2 &point)
{
  return std::min_element(mesh.vertices.begin(), mesh.vertices.end(),
                          [&](const Point2 &a, const Point2 &b)
                          { return a.distance(point) < b.distance(point); }) -
         mesh.vertices.begin();
}

inline std::vector<Metric> at_vertices(const TriangleMesh &mesh, const MetricFunction &metric)
{
  std::vector<Metric> metrics;
  metrics.reserve(mesh.vertices.size());
  for (const Point2 &vertex : mesh.vertices)
    metrics.push_back(metric(vertex));
  return metrics;
}

/// Remeshes several times, since only a fitting background resolves the metric.
inline TriangleMesh adapted(TriangleMesh mesh, const MetricFunction &metric,
                            const unsigned int n_times, const RemeshOptions &options = {})
{
  for (unsigned int time = 0; time < n_times; ++time)
    mesh = remesh(mesh, at_vertices(mesh, metric), options);
  return mesh;
}

/// The metrics of a mesh's own cells, averaged onto its vertices, with all sizes times `factor`.
inline std::vector<Metric> implied_metrics(const TriangleMesh &mesh, const double factor = 1)
{
  std::vector<Metric> sums(mesh.vertices.size(), Metric{0, {}});
  std::vector<unsigned int> counts(mesh.vertices.size(), 0);
  for (const auto &triangle : mesh.triangles)
  {
    const Metric metric = Metric::of_triangle(
        {{mesh.vertices[triangle[0]], mesh.vertices[triangle[1]], mesh.vertices[triangle[2]]}});
    for (const unsigned int vertex : triangle)
    {
      sums[vertex].size += std::log(metric.size);
      sums[vertex].shape += metric.shape;
      ++counts[vertex];
    }
  }
  for (unsigned int vertex = 0; vertex < sums.size(); ++vertex)
    sums[vertex] = {factor * std::exp(sums[vertex].size / counts[vertex]),
                    sums[vertex].shape / counts[vertex]};
  return sums;
}
} // namespace fulmar::internal::samples
