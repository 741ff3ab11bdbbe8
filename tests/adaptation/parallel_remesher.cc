#include "adaptation/triangles/parallel_remesher.h"

#include <gtest/gtest.h>

#include <random>

#include "fe/distribute_mesh.h"
#include "geometry/generation/passage_mesh.h"
#include "geometry/sections/naca_section.h"
#include "parallel/simplex_shares.h"
#include "remesh/mesh_faults.h"
#include "remesh/metric_fit.h"

namespace fulmar::internal::samples
{
namespace
{
/// With `n_stripes`, the ranks take that many ragged stripes in turn, which is far from a
/// partition.
TriangleMesh remeshed_on_all_ranks(const TriangleMesh &mesh, const std::vector<Metric> &metrics,
                                   const unsigned int n_stripes = 0)
{
  std::vector<MetricTriangle> cells;
  std::vector<unsigned int> ranks;
  for (const LooseTriangle &cell : slice_of(in_neighborly_order(mesh), MPI_COMM_WORLD))
  {
    cells.push_back(
        {cell, {{metrics[cell.names[0]], metrics[cell.names[1]], metrics[cell.names[2]]}}});
    ranks.push_back(cell.id * n_stripes / mesh.triangles.size() %
                    dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD));
  }
  cells = n_stripes > 0
              ? migrate(cells, ranks, MPI_COMM_WORLD)
              : balanced_share(cells, std::vector<float>(cells.size(), 1), MPI_COMM_WORLD);
  return join_triangles(mesh.domain,
                        gather_everywhere(remesh_shares(mesh.domain, cells, {}, MPI_COMM_WORLD),
                                          MPI_COMM_WORLD))
      .mesh;
}
} // namespace

TEST(RemeshSharesParallel, FitsAMetricAsWellAsOneRankDoes)
{
  for (const auto &[start, metric] :
       {std::pair(airfoil("naca0012", 1e3), airfoil_metric(1e-9, 0.6)),
        {square(), layer_metric},
        {annulus(), ring_metric}})
  {
    const TriangleMesh background = adapted(start, metric, 8);
    for (const double factor : {0.4, 1., 1.5})
    {
      const MetricFunction scaled = [&, &metric = metric](const Point2 &x) {
        return Metric{factor * metric(x).size, metric(x).shape};
      };
      const std::vector<Metric> metrics = at_vertices(background, scaled);
      const TriangleMesh mesh = remeshed_on_all_ranks(background, metrics);
      EXPECT_EQ(mesh_faults(mesh, start), "");
      const TriangleMesh serial = remesh(background, metrics);
      const MetricFit fit(mesh, scaled);
      const MetricFit serial_fit(serial, scaled);
      EXPECT_NEAR(fit.count_ratio / serial_fit.count_ratio, 1, 0.06);
      EXPECT_GT(fit.mean_quality, serial_fit.mean_quality - 0.02);
      EXPECT_GT(fit.unit_share, serial_fit.unit_share - 0.04);
      EXPECT_LT(fit.longest, 1.3 * serial_fit.longest);
    }
  }
}

TEST(RemeshSharesParallel, KeepsTheMeshValidAndItsSizeUnderNoisyMetricsAndRaggedCuts)
{
  std::mt19937 generator(5);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const TriangleMesh &start : {annulus(), airfoil("naca0012", 1e6), airfoil("naca9403", 20)})
    for (const unsigned int n_stripes : {0, 0, 0, 0, 7, 40})
    {
      std::vector<Metric> metrics = implied_metrics(start, std::exp(0.7 * uniform(generator)));
      for (Metric &metric : metrics)
      {
        metric.size *= std::exp(0.5 * uniform(generator));
        metric.shape[0] += uniform(generator);
        metric.shape[1] += uniform(generator);
      }
      // The rings about a tiny size cross many cuts.
      metrics[vertex_nearest(start, Point2(1, 0))].size *= 1e-4;
      const TriangleMesh mesh = remeshed_on_all_ranks(start, metrics, n_stripes);
      EXPECT_EQ(mesh_faults(mesh, start), "");
      EXPECT_NEAR(1. * mesh.triangles.size() / remesh(start, metrics).triangles.size(), 1, 0.2);
    }
}

TEST(RemeshSharesParallel, KeepsPeriodicSidesMatchedUnderNoisyMetrics)
{
  std::mt19937 generator(11);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const double pitch : {0.3, 1., 30.})
  {
    const TriangleMesh start = cascade_mesh({naca_section("naca6412")}, pitch, 1);
    TriangleMesh mesh = start;
    for (const unsigned int n_stripes : {0, 7, 0, 20})
    {
      std::vector<Metric> metrics = implied_metrics(mesh, n_stripes == 0 ? 0.6 : 1.7);
      for (Metric &metric : metrics)
      {
        metric.size *= std::exp(0.5 * uniform(generator));
        metric.shape += Vector2({uniform(generator), uniform(generator)});
      }
      mesh = remeshed_on_all_ranks(mesh, metrics, n_stripes);
      EXPECT_EQ(mesh_faults(mesh, start), "");
      const std::vector<LooseTriangle> cells = loose_triangles(mesh);
      for (const auto &[first, second] : partner_edges(mesh.domain, cells))
        EXPECT_NEAR(cells[first.triangle].vertices[first.edge].distance(
                        cells[second.triangle].vertices[(second.edge + 1) % 3]),
                    pitch, 1e-12 * pitch);
    }
  }
}
} // namespace fulmar::internal::samples
