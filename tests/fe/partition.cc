#include "fe/partition.h"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "support/ring_meshes.h"

namespace fulmar::internal
{
TEST(PartitionTriangles, BalancesSteepCostsWithShortCutsAndRepeatsItself)
{
  tests::RingSector ring;
  ring.n_across = 6;
  ring.n_around = 160;
  const TriangleMesh mesh = tests::ring_mesh(ring);
  // Those of the degrees 8 and 1.
  std::vector<unsigned int> costs;
  for (const auto &triangle : mesh.triangles)
    costs.push_back(mesh.vertices[triangle[0]][0] > 0.5 ? 55 * 55 : 6 * 6);

  for (const unsigned int n_parts : {2, 3, 8})
  {
    const std::vector<unsigned int> parts = partition_triangles(mesh, costs, n_parts);
    EXPECT_EQ(partition_triangles(mesh, costs, n_parts), parts);

    std::vector<double> loads(n_parts);
    std::vector<std::set<unsigned int>> parts_at(mesh.vertices.size());
    for (unsigned int k = 0; k < parts.size(); ++k)
    {
      loads.at(parts[k]) += costs[k];
      for (const unsigned int vertex : mesh.triangles[k])
        parts_at[vertex].insert(parts[k]);
    }
    EXPECT_LT(*std::max_element(loads.begin(), loads.end()),
              1.05 * std::accumulate(loads.begin(), loads.end(), 0.) / n_parts);

    // Straight cuts across the ring would have n_across + 1 vertices each.
    const unsigned int n_shared = std::count_if(parts_at.begin(), parts_at.end(),
                                                [](const auto &met) { return met.size() > 1; });
    EXPECT_LE(n_shared, 2 * n_parts * (ring.n_across + 1));
  }
}

TEST(PartitionTriangles, GivesEachTriangleItsOwnPartIfThereAreEnough)
{
  const TriangleMesh mesh = tests::ring_mesh();
  const std::vector<unsigned int> parts = partition_triangles(mesh, {}, 100);
  EXPECT_EQ(std::set(parts.begin(), parts.end()).size(), mesh.triangles.size());
  EXPECT_LT(*std::max_element(parts.begin(), parts.end()), 100u);
}
} // namespace fulmar::internal
