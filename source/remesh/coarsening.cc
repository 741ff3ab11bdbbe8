#include <fulmar/remesh/coarsening.h>
#include <fulmar/remesh/remesher.h>

#include <cmath>

namespace fulmar::internal
{
TriangleMesh coarsened(const TriangleMesh &mesh, const double n_cells)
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
  return remesh(mesh, metrics);
}
} // namespace fulmar::internal
