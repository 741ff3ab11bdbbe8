#include "remesh/mesh_motion.h"

#include <gtest/gtest.h>

#include <random>

#include "geometry/cells/patch.h"
#include "mesh_faults.h"
#include "sample_meshes.h"

namespace fulmar::internal
{
namespace
{
constexpr double front_width = 2e-3;

/// How far a point is from a front that stands upright on an airfoil's upper side.
double distance_from_front(const Point2 &point, const double place)
{
  return std::hypot(point[0] - place, std::max({0., point[1] - 0.5, -point[1]}));
}

TriangleMesh mesh_with_front(const double place)
{
  return samples::adapted(
      samples::airfoil("naca0012", 20),
      [&](const Point2 &point)
      {
        const double distance = distance_from_front(point, place);
        return samples::oriented(dealii::numbers::PI / 2, 0.02 + distance / 2,
                                 front_width + distance / 2);
      },
      6);
}

/// Of a field that rises by 1 across the front, as that moves along x.
std::vector<FrontChange> front_changes(const TriangleMesh &mesh, const double place,
                                       const double shift)
{
  std::vector<FrontChange> changes;
  for (const auto &[a, b, c] : mesh.triangles)
  {
    const std::vector<Point2> &x = mesh.vertices;
    const double rise = distance_from_front((x[a] + x[b] + x[c]) / 3, place) < front_width
                            ? cross(x[b] - x[a], x[c] - x[a]) / (4 * front_width)
                            : 0;
    changes.push_back({Point2(rise, 0), -shift * rise});
  }
  return changes;
}
} // namespace

TEST(MeshMotion, CarriesTheCellsOfAFrontAlongACurvedWall)
{
  std::mt19937 random(5);
  for (unsigned int trial = 0; trial < 6; ++trial)
  {
    const double place = std::uniform_real_distribution(0.3, 0.7)(random);
    const double shift = (trial % 2 == 0 ? 10 : -15) * front_width;
    const TriangleMesh mesh = mesh_with_front(place);
    const std::optional<TriangleMesh> moved =
        move_with_fronts(mesh, front_changes(mesh, place, shift), 1);
    ASSERT_TRUE(moved) << place;
    EXPECT_EQ(samples::mesh_faults(*moved, mesh), "");
    unsigned int n_checked = 0;
    for (unsigned int v = 0; v < mesh.vertices.size(); ++v)
      if (distance_from_front(mesh.vertices[v], place) < front_width)
      {
        EXPECT_NEAR(moved->vertices[v][0] - mesh.vertices[v][0], shift, 0.05 * std::abs(shift));
        ++n_checked;
      }
    EXPECT_GT(n_checked, 20u);
  }
}

TEST(MeshMotion, MovesAMeshOntoNearbySectionsOfOtherPieces)
{
  const TriangleMesh mesh = mesh_with_front(0.5);
  for (const char *name : {"naca0012", "naca0014", "naca1312", "naca2412", "naca23012"})
  {
    const TriangleMesh other = samples::airfoil(name, 20);
    TriangleMesh start = join_triangles(other.domain, loose_triangles(mesh)).mesh;
    const std::optional<TriangleMesh> moved = move_onto_domain(start);
    ASSERT_TRUE(moved) << name;
    EXPECT_EQ(samples::mesh_faults(*moved, other), "") << name;
    double farthest = 0;
    for (unsigned int v = 0; v < start.vertices.size(); ++v)
      farthest = std::max(farthest, moved->vertices[v].distance(start.vertices[v]));
    EXPECT_LT(farthest, name == std::string("naca0012") ? 1e-9 : 0.08) << name;

    start.domain.resize(start.domain.size() - 4);
    EXPECT_FALSE(move_onto_domain(start)) << name;
  }
}

TEST(MeshMotion, RefusesToPushAFrontPastTheTrailingEdge)
{
  const TriangleMesh mesh = mesh_with_front(0.9);
  EXPECT_FALSE(move_with_fronts(mesh, front_changes(mesh, 0.9, 0.3), 1));
}
} // namespace fulmar::internal
