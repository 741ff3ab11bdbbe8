#include "remesh/coarsening.h"

#include <gtest/gtest.h>

#include "mesh_faults.h"
#include "sample_meshes.h"

namespace fulmar::internal
{
namespace
{
/// The share of an annulus's cells that lie in its inner half.
double inner_share(const TriangleMesh &mesh)
{
  double n_inner = 0;
  for (const auto &[a, b, c] : mesh.triangles)
    n_inner += (mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]).norm() < 3 * 2;
  return n_inner / mesh.triangles.size();
}
} // namespace

TEST(Coarsening, ReachesTheCountAndKeepsTheGrading)
{
  const auto graded = [](const Point2 &x) { return Metric{0.04 * x.norm(), {}}; };
  const TriangleMesh fine = samples::adapted(samples::annulus(), graded, 4);
  for (const double n_cells : {400., 1600.})
  {
    const TriangleMesh mesh = coarsened(fine, n_cells);
    EXPECT_EQ(samples::mesh_faults(mesh, fine), "");
    EXPECT_NEAR(mesh.triangles.size() / n_cells, 1, 0.2);

    // With sizes in proportion to the radius, the count grows as its logarithm.
    EXPECT_NEAR(inner_share(mesh), std::log(2) / std::log(3), 0.05);
  }
}

TEST(Coarsening, KeepsTheCellsThatAWallNeeds)
{
  const TriangleMesh fine = samples::airfoil("naca0012", 20);
  const TriangleMesh mesh = coarsened(fine, 1);
  EXPECT_EQ(samples::mesh_faults(mesh, fine), "");
  EXPECT_LT(mesh.triangles.size(), fine.triangles.size());
}
} // namespace fulmar::internal
