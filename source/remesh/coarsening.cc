#include "coarsening.h"

#include <cmath>
#include <set>

#include "remesher.h"

namespace fulmar::internal
{
std::vector<Metric> coarser_metrics(const TriangleMesh &mesh, const double n_cells)
{
  std::vector<double> log_sizes(mesh.vertices.size());
  std::vector<double> counts(mesh.vertices.size());
  for (const auto &[a, b, c] : mesh.triangles)
  {
    // The flat cells of a boundary layer count by their length.
    const Metric metric =
        Metric::of_triangle({{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]}});
    const double log_size =
        std::log(metric.size * std::sqrt(std::max(1., metric.aspect_ratio() / 2)));
    for (const unsigned int vertex : {a, b, c})
    {
      log_sizes[vertex] += log_size;
      ++counts[vertex];
    }
  }

  const double growth = std::sqrt(mesh.triangles.size() / n_cells);
  std::vector<Metric> metrics(mesh.vertices.size());
  for (unsigned int vertex = 0; vertex < metrics.size(); ++vertex)
    metrics[vertex].size = growth * std::exp(log_sizes[vertex] / std::max(counts[vertex], 1.));
  return metrics;
}

TriangleMesh coarsened(const TriangleMesh &mesh, const double n_cells)
{
  return remesh(mesh, coarser_metrics(mesh, n_cells));
}

bool has_wall_layers(const TriangleMesh &mesh)
{
  // Meshes for inviscid flow keep below an aspect ratio of about 5 at a wall.
  constexpr double least_aspect_ratio = 10;
  constexpr double least_share = 0.2;
  std::set<std::array<unsigned int, 2>> edges;
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    edges.insert(edge.vertices);
  unsigned int n_thin = 0;
  for (const auto &corners : mesh.triangles)
    for (unsigned int k = 0; k < 3; ++k)
      if (edges.count({{corners[k], corners[(k + 1) % 3]}}) != 0)
      {
        const Point2 &start = mesh.vertices[corners[k]];
        const Vector2 along = mesh.vertices[corners[(k + 1) % 3]] - start;
        const double twice_area = cross(along, mesh.vertices[corners[(k + 2) % 3]] - start);
        n_thin += along.norm_square() > least_aspect_ratio * twice_area;
      }
  return n_thin > least_share * edges.size();
}
} // namespace fulmar::internal
