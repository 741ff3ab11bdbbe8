#include <gtest/gtest.h>

#include "geometry/import/plane_mesh.h"
#include "mesh_faults.h"
#include "remesh/remesher.h"
#include "support/public_data.h"

namespace fulmar::internal
{
namespace
{
/// The metric that a mesh has, with all sizes multiplied by a factor.
std::vector<Metric> own_metrics(const TriangleMesh &mesh, const double factor)
{
  const std::vector<unsigned int> n_cells = samples::cells_at_vertices(mesh);
  std::vector<Metric> metrics(mesh.vertices.size(), {factor, {}});
  for (const auto &[a, b, c] : mesh.triangles)
  {
    const Metric cell =
        Metric::of_triangle({{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]}});
    for (const unsigned int vertex : {a, b, c})
    {
      metrics[vertex].size *= std::pow(cell.size, 1. / n_cells[vertex]);
      metrics[vertex].shape += cell.shape / n_cells[vertex];
    }
  }
  return metrics;
}
} // namespace

TEST(RecoveredMeshes, PublicOnesAreRemeshedCoarserAndFiner)
{
  for (const char *name :
       {"bcube_naca0012_o1.msh", "bcube_naca0012_o2.msh", "bcube_naca0012_o4.msh",
        "philip_naca0012_hopw_ref2.msh", "mesh_NACA0012_inv.su2", "mesh_wedge_inv.su2"})
  {
    const auto path = tests::public_data(std::string("meshes/") + name);
    if (!path)
      GTEST_SKIP();
    const TriangleMesh given = recover_plane_mesh(read_mesh_file(*path)).mesh;
    for (const double factor : {8., 0.6})
    {
      SCOPED_TRACE(name + (" by " + std::to_string(factor)));
      const TriangleMesh mesh = remesh(given, own_metrics(given, factor));
      const double growth = static_cast<double>(mesh.triangles.size()) / given.triangles.size();
      EXPECT_TRUE(factor > 1 ? growth < 0.2 : growth > 2) << growth;
      EXPECT_EQ(samples::topology_faults(mesh), "");
      EXPECT_GT(samples::least_jacobian(mesh), 0);
      EXPECT_NEAR(samples::curved_area(mesh) / samples::curved_area(given), 1, 1e-9);
    }
  }
}
} // namespace fulmar::internal
