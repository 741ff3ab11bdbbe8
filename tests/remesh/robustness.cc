#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include <limits>
#include <random>

#include "mesh_faults.h"
#include "sample_meshes.h"

namespace fulmar::internal::samples
{
namespace
{
std::vector<TriangleMesh> starting_meshes()
{
  return {adapted(
              square(),
              [](const Point2 &) {
                return Metric{0.25, {}};
              },
              1),
          annulus(), airfoil("naca0012", 1e6), airfoil("naca9403", 20)};
}

/// A wall whose ripples fall between the points at which the remesher first samples an edge.
class RippledWall : public Curve
{
public:
  Point2 position(const double t) const override { return {t, height * (1 - std::cos(rate * t))}; }
  Vector2 tangent(const double t) const override
  {
    return Point2(1, height * rate * std::sin(rate * t));
  }
  double curvature(const double t) const override
  {
    return std::abs(height * rate * rate * std::cos(rate * t)) / std::pow(tangent(t).norm(), 3);
  }

private:
  static constexpr double height = 1e-3;
  static constexpr double rate = 8 * dealii::numbers::PI;
};
} // namespace

TEST(RemeshRobustness, NoisyMetrics)
{
  std::mt19937 generator(2);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const TriangleMesh &start : starting_meshes())
  {
    TriangleMesh mesh = start;
    for (unsigned int time = 0; time < 4; ++time)
    {
      auto metrics = implied_metrics(mesh, 1.2);
      for (Metric &metric : metrics)
      {
        metric.size *= std::exp(uniform(generator));
        metric.shape[0] += uniform(generator);
        metric.shape[1] += uniform(generator);
      }
      mesh = remesh(mesh, metrics);
      EXPECT_EQ(mesh_faults(mesh, start), "");
    }
  }
}

TEST(RemeshRobustness, RandomDirectionsAndAspectRatios)
{
  std::mt19937 generator(3);
  std::uniform_real_distribution<double> uniform(0, 1);
  for (const TriangleMesh &start : starting_meshes())
  {
    auto metrics = implied_metrics(start);
    for (Metric &metric : metrics)
    {
      const double angle = 4 * uniform(generator);
      metric.shape = oriented(angle, std::pow(1e4, uniform(generator)), 1).shape;
      metric.size *= std::pow(20, uniform(generator));
    }
    EXPECT_EQ(mesh_faults(remesh(start, metrics), start), "");
  }
}

TEST(RemeshRobustness, SizesAtTheLimitsOfDoublePrecision)
{
  for (const TriangleMesh &start : starting_meshes())
    for (const Point2 &spot : {Point2(0, 0), Point2(1, 0), Point2(0.5, 0.5)})
    {
      std::vector<Metric> metrics(start.vertices.size(), Metric{1e300, {}});
      metrics[vertex_nearest(start, spot)].size = 1e-300;
      const TriangleMesh fine = remesh(start, metrics);
      EXPECT_EQ(mesh_faults(fine, start), "");

      const TriangleMesh coarse = adapted(
          fine,
          [](const Point2 &) {
            return Metric{1e300, {}};
          },
          1);
      EXPECT_EQ(mesh_faults(coarse, start), "");
      EXPECT_LT(coarse.triangles.size(), fine.triangles.size());
    }
}

TEST(RemeshRobustness, CellsTooThinForTheWallsCurvature)
{
  for (const TriangleMesh &start : {annulus(), airfoil("naca4412", 50)})
  {
    TriangleMesh mesh = start;
    for (const double height : {1e-2, 1e-3, 1e-4})
    {
      auto metrics = implied_metrics(mesh);
      for (const BoundaryEdge &edge : mesh.boundary_edges)
        if (const BoundaryPiece &piece = mesh.domain[edge.piece]; piece.boundary_id == wall_id)
        {
          const Vector2 tangent = piece.curve->tangent(edge.parameters[0]);
          metrics[edge.vertices[0]] = oriented(std::atan2(tangent[1], tangent[0]), 1, height);
        }
      mesh = remesh(mesh, metrics);
      EXPECT_EQ(mesh_faults(mesh, start), "");
      EXPECT_GE(least_jacobian(mesh), RemeshOptions().min_jacobian);
    }
  }
}

TEST(RemeshRobustness, RipplesThatSamplingMisses)
{
  TriangleMesh start = square();
  start.domain[0].curve = std::make_shared<RippledWall>();
  ASSERT_GT(least_jacobian(start), 0);
  const TriangleMesh mesh = adapted(
      start, [](const Point2 &) { return oriented(0, 1, 0.003); }, 1);
  EXPECT_EQ(topology_faults(mesh) + boundary_faults(mesh), "");
  EXPECT_GT(least_jacobian(mesh), 0);
}

TEST(RemeshRobustness, MeetsAHigherLeastJacobian)
{
  RemeshOptions options;
  options.min_jacobian = 0.7;
  EXPECT_GE(least_jacobian(adapted(annulus(), ring_metric, 3, options)), 0.7);
}

TEST(RemeshRobustness, IsDeterministic)
{
  const TriangleMesh start = airfoil("naca2412", 1e3);
  const TriangleMesh first = adapted(start, airfoil_metric(1e-5), 2);
  const TriangleMesh second = adapted(start, airfoil_metric(1e-5), 2);
  EXPECT_EQ(first.vertices, second.vertices);
  EXPECT_EQ(first.triangles, second.triangles);
}

TEST(RemeshRobustness, RefusesBadMetrics)
{
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const Metric &bad : {Metric{0, {}}, Metric{-1, {}}, Metric{nan, {}}, Metric{infinity, {}},
                            Metric{1, Point2(nan, 0)}})
    EXPECT_THROW(remesh(square(), {{}, {}, bad, {}}), ComputationError);
  EXPECT_THROW(remesh(square(), std::vector<Metric>(3)), ComputationError);
}

TEST(RemeshRobustness, RefusesBadMeshes)
{
  const std::vector<Metric> metrics(4);
  TriangleMesh clockwise = square();
  std::swap(clockwise.triangles[0][0], clockwise.triangles[0][1]);
  EXPECT_THROW(remesh(clockwise, metrics), ComputationError);

  TriangleMesh open = square();
  open.boundary_edges.pop_back();
  EXPECT_THROW(remesh(open, metrics), ComputationError);
}

TEST(RemeshRobustness, RefusesTooManyTriangles)
{
  EXPECT_THROW(remesh(square(), std::vector<Metric>(4, Metric{1e-7, {}})), ComputationError);

  // About 920 triangles.
  RemeshOptions options;
  options.max_triangles = 800;
  EXPECT_THROW(remesh(square(), std::vector<Metric>(4, Metric{0.05, {}}), options),
               ComputationError);
}
} // namespace fulmar::internal::samples
