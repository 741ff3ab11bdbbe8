#include <gtest/gtest.h>

#include "mesh_faults.h"
#include "metric_fit.h"

namespace fulmar::internal::samples
{
namespace
{
void expect_close_fit(const TriangleMesh &start, const MetricFunction &metric,
                      const unsigned int n_times, const double count_tolerance)
{
  const TriangleMesh mesh = adapted(start, metric, n_times);
  EXPECT_EQ(mesh_faults(mesh, start), "");
  EXPECT_GE(least_jacobian(mesh), RemeshOptions().min_jacobian);
  const MetricFit fit(mesh, metric);
  EXPECT_GE(fit.unit_share, 0.98);
  EXPECT_LE(fit.spread, 0.15);
  EXPECT_LE(fit.longest, 1.7);
  EXPECT_GE(fit.least_quality, 0.4);
  EXPECT_NEAR(fit.count_ratio, 1, count_tolerance);
}

double shortest_edge_at(const TriangleMesh &mesh, const Point2 &point)
{
  double shortest = std::numeric_limits<double>::infinity();
  for (const Point2 &vertex : mesh.vertices)
    if (vertex != point)
      shortest = std::min(shortest, vertex.distance(point));
  return shortest;
}
} // namespace

TEST(RemeshFidelity, UniformSizesOfAnyValue)
{
  for (const double size : {0.04, 0.047, 0.055, 0.0625, 0.07})
    expect_close_fit(
        square(),
        [=](const Point2 &) {
          return Metric{size, {}};
        },
        1, 0.05);
}

TEST(RemeshFidelity, ThinLayerOfAspectRatioTenThousand)
{
  expect_close_fit(square(), layer_metric, 10, 0.05);
}

TEST(RemeshFidelity, ThinCellsOnACurvedWall)
{
  expect_close_fit(annulus(), ring_metric, 4, 0.08);
}

TEST(RemeshFidelity, AirfoilOverTwentyDecades)
{
  expect_close_fit(airfoil("naca0012", 1e9), airfoil_metric(1e-11), 6, 0.1);
}

TEST(RemeshFidelity, CoarsensAFineMesh)
{
  const TriangleMesh fine = adapted(
      square(),
      [](const Point2 &) {
        return Metric{0.015, {}};
      },
      1);
  expect_close_fit(
      fine, [](const Point2 &) { return oriented(0.5, 0.12, 0.03); }, 1, 0.05);
}

TEST(RemeshFidelity, ModestWishesTakeEffect)
{
  const TriangleMesh mesh = adapted(airfoil("naca0012", 1e6), airfoil_metric(1e-8), 4);
  for (const double factor : {0.8, 0.9, 1.1, 1.25})
  {
    const double count = remesh(mesh, implied_metrics(mesh, factor)).triangles.size();
    EXPECT_NEAR(count * factor * factor / mesh.triangles.size(), 1, 0.07) << factor;
  }
}

TEST(RemeshFidelity, ItsOwnMetricKeepsAMeshFromDrifting)
{
  for (TriangleMesh mesh : {adapted(airfoil("naca0012", 1e6), airfoil_metric(1e-8), 4),
                            adapted(annulus(), ring_metric, 4)})
  {
    const double count = mesh.triangles.size();
    for (unsigned int time = 0; time < 10; ++time)
      mesh = remesh(mesh, implied_metrics(mesh));
    EXPECT_NEAR(mesh.triangles.size() / count, 1, 0.06);
  }
}

TEST(RemeshFidelity, OneTinySizeGivesRingsInOneCall)
{
  const TriangleMesh start = airfoil("naca0012", 100);
  const unsigned int corner = vertex_nearest(start, Point2(1, 0));
  auto metrics = implied_metrics(start);
  metrics[corner] = {1e-10, {}};
  const TriangleMesh mesh = remesh(start, metrics);
  EXPECT_EQ(mesh_faults(mesh, start), "");
  EXPECT_LT(shortest_edge_at(mesh, start.vertices[corner]), 3e-10);
  EXPECT_GE(cells_at_vertices(mesh)[vertex_nearest(mesh, Point2(1, 0))], 5U);

  // Some 19 factors of e, each with 15 to 40 cells.
  EXPECT_LT(mesh.triangles.size(), start.triangles.size() + 800);
}

TEST(RemeshFidelity, FineCellsDoNotLeakThroughAThinTrailingEdge)
{
  const auto n_vertices_below = [](const double upper_size)
  {
    const TriangleMesh start = adapted(
        airfoil("naca0002", 5),
        [](const Point2 &x) {
          return Metric{0.04 + 0.4 * x.distance(Point2(0.8, 0)), {}};
        },
        2);
    auto metrics = implied_metrics(start);
    for (const BoundaryEdge &edge : start.boundary_edges)
      if (const Point2 &x = start.vertices[edge.vertices[0]];
          x[1] > 0 && x[0] > 0.6 && x[0] < 0.9 && x[1] < 1)
        metrics[edge.vertices[0]] = {upper_size, {}};
    const TriangleMesh mesh = remesh(start, metrics);
    return std::count_if(mesh.vertices.begin(), mesh.vertices.end(),
                         [](const Point2 &x)
                         { return x[1] < 0 && x[1] > -0.1 && x[0] > 0.6 && x[0] < 0.9; });
  };
  EXPECT_LE(n_vertices_below(0.001), n_vertices_below(0.05) + 2);
}

TEST(RemeshFidelity, GradationBoundsTheGrowthOfSizes)
{
  const TriangleMesh start = adapted(
      square(),
      [](const Point2 &) {
        return Metric{0.03, {}};
      },
      1);
  std::vector<Metric> metrics(start.vertices.size(), Metric{10, {}});
  metrics[vertex_nearest(start, Point2())].size = 0.002;
  RemeshOptions options;
  options.gradation = 0.15;
  const MetricFit fit(remesh(start, metrics, options),
                      [](const Point2 &x) {
                        return Metric{0.002 + 0.15 * x.norm(), {}};
                      });
  EXPECT_GE(fit.unit_share, 0.98);

  // Paths along edges are up to 15 % longer than straight ones, and so are the sizes.
  EXPECT_GT(fit.count_ratio, 0.75);
  EXPECT_LT(fit.count_ratio, 1.05);
}
} // namespace fulmar::internal::samples
