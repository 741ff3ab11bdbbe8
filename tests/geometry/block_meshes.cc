#include "block_checks.h"
#include "geometry/generation/bump_channel.h"
#include "geometry/generation/first_mesh.h"
#include "geometry/sections/load_section.h"
#include "sample_mesh_files.h"
#include "support/public_data.h"

namespace fulmar::internal::block_checks
{
namespace
{
using dealii::numbers::PI;
using mesh_samples::grid_su2;
using mesh_samples::recovered;

/// The integral of the closed NACA0012's thickness.
constexpr double naca0012_area =
    1.2 * (0.2969 * 2 / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);

const double bump_area = 0.0625 * std::sqrt(PI) / 5;

/// Twelve columns between the radii 1 and 3, in layers that thicken by a constant factor.
PlaneMesh layered_ring(const unsigned int n_layers, const double growth)
{
  return recovered(grid_su2(12, n_layers, true,
                            [&](const unsigned int i, const unsigned int j)
                            {
                              const double radius = 1 + 2 * (std::pow(growth, j) - 1) /
                                                            (std::pow(growth, n_layers) - 1);
                              return radius * Point2(std::cos(PI * i / 6), std::sin(PI * i / 6));
                            }));
}

void expect_exact_ring(const BlockMesh<2> &blocks)
{
  EXPECT_NEAR(volume(blocks), 8 * PI, 1e-9);
  const PointsById<2> boundary = conforming_boundary(blocks);
  EXPECT_LT(radius_miss(boundary.at(0), 3), 1e-14);
  EXPECT_LT(radius_miss(boundary.at(1), 1), 1e-14);
  EXPECT_TRUE(corners_of(blocks).empty());
}
} // namespace

TEST(BlockMeshes, SplitTrianglesAboutASection)
{
  const TriangleMesh mesh = first_mesh(load_section("naca0012").section, {0.5, 0}, 3);
  const BlockMesh<2> blocks = blocks_of(mesh);
  EXPECT_EQ(blocks.blocks.size(), 3 * mesh.triangles.size());
  EXPECT_NEAR(volume(blocks), 9 * PI - naca0012_area, 1e-9);
  const PointsById<2> boundary = conforming_boundary(blocks);
  EXPECT_EQ(boundary.size(), 2U);
  EXPECT_LT(largest_at(boundary.at(far_field_id),
                       [](const Point2 &point) {
                         return point.distance({0.5, 0}) - 3;
                       }),
            1e-14);
  ASSERT_EQ(corners_of(blocks).size(), 1U);
  EXPECT_LT(corners_of(blocks)[0].distance({1, 0}), 1e-14);
}

TEST(BlockMeshes, SplitTrianglesOfAChannel)
{
  const BlockMesh<2> blocks = blocks_of(bump_channel());
  EXPECT_NEAR(volume(blocks), 2.4 - bump_area, 1e-11);
  EXPECT_LT(largest_at(conforming_boundary(blocks).at(wall_id), [](const Point2 &point)
                       { return point[1] - 0.0625 * std::exp(-25 * point[0] * point[0]); }),
            1e-15);
  EXPECT_TRUE(corners_of(blocks).empty());
}

TEST(BlockMeshes, KeepQuadrilateralsHoweverThin)
{
  // The wall bulges by 0.034, and the thinnest layer has 2e-6.
  for (const unsigned int n_layers : {1, 3, 20})
  {
    const PlaneMesh plane = layered_ring(n_layers, 2);
    const BlockMesh<2> blocks = blocks_of(plane.mesh, plane.quadrilaterals);
    EXPECT_EQ(blocks.blocks.size(), 12 * n_layers);
    expect_exact_ring(blocks);
    expect_exact_ring(blocks_of(plane.mesh));
  }
  const PlaneMesh thin_outside = layered_ring(12, 0.5);
  expect_exact_ring(blocks_of(thin_outside.mesh, thin_outside.quadrilaterals));
}

TEST(BlockMeshes, TakeIdsFromTheDomain)
{
  PlaneMesh plane = layered_ring(3, 2);
  for (BoundaryPiece &piece : plane.mesh.domain)
    piece.boundary_id += 40;
  for (const auto &blocks : {blocks_of(plane.mesh), blocks_of(plane.mesh, plane.quadrilaterals)})
    EXPECT_LT(radius_miss(conforming_boundary(blocks).at(41), 1), 1e-14);
}

TEST(BlockMeshes, SplitDartsAndMixedMeshes)
{
  const std::vector<Point2> points = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {0.5, 0.5}};
  for (const std::string &text :
       {mesh_samples::su2_text(points, {{0, 1, 4, 3}, {1, 2, 3, 4}}),
        mesh_samples::su2_text(points, {{0, 1, 4}, {0, 4, 3}, {1, 2, 3, 4}})})
  {
    const PlaneMesh plane = recovered(text);
    const BlockMesh<2> blocks = blocks_of(plane.mesh, plane.quadrilaterals);
    EXPECT_EQ(blocks.blocks.size(), 12U);
    EXPECT_NEAR(volume(blocks), 4, 1e-11);
    EXPECT_EQ(conforming_boundary(blocks).at(0).size(), 8U);
  }
}

TEST(BlockMeshes, PublicQuadrilateralsLieOnTheWallOfTheirTriangles)
{
  const auto path = tests::public_data("meshes/philip_naca0012_hopw_ref2.msh");
  if (!path)
    GTEST_SKIP();
  const MeshFile file = read_mesh_file(*path);
  const PlaneMesh plane = recover_plane_mesh(file);
  const BlockMesh<2> blocks = blocks_of(plane.mesh, plane.quadrilaterals);
  EXPECT_EQ(blocks.blocks.size(), file.cells.size());
  EXPECT_NEAR(volume(blocks) / volume(blocks_of(plane.mesh)), 1, 1e-11);
  const auto height_miss = [](const Point2 &point)
  {
    const double x = point[0];
    const double polynomial = x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x)));
    return std::sqrt(x) * (std::abs(point[1]) - 0.6 * (0.2969 * std::sqrt(x) - polynomial));
  };
  EXPECT_LT(largest_at(conforming_boundary(blocks).at(0), height_miss), 1e-7);
  EXPECT_EQ(corners_of(blocks).size(), 1U);
}

TEST(BlockMeshes, ExtrudeOneLayer)
{
  const PlaneMesh plane = layered_ring(3, 2);
  BlockMesh<2> base = blocks_of(plane.mesh, plane.quadrilaterals);
  base.is_corner[0] = true;
  const BlockMesh<3> solid = extruded(base, 0.25);
  EXPECT_NEAR(volume(solid), 2 * PI, 1e-10);
  const PointsById<3> boundary = conforming_boundary(solid);
  EXPECT_EQ(boundary.at(side_id).size(), 72U);
  EXPECT_LT(largest_at(boundary.at(side_id), [](const auto &p) { return p[2] * (p[2] - 0.25); }),
            1e-15);
  EXPECT_LT(largest_at(boundary.at(1), [](const auto &p) { return std::hypot(p[0], p[1]) - 1; }),
            1e-14);
  EXPECT_EQ(corners_of(solid).size(), 2U);
  EXPECT_THROW(extruded(base, 0), InputError);
}

TEST(BlockMeshes, FillAQuarterOfTheSpaceAboutASphere)
{
  for (const auto &[radius, fineness] : {std::pair(50., 1.), {0.6, 1.}, {2., 2.}})
  {
    const BlockMesh<3> mesh = sphere_blocks(radius, fineness);
    EXPECT_NEAR(volume(mesh) / (PI / 3 * (std::pow(radius, 3) - 0.125)), 1, 1e-10);
    const PointsById<3> boundary = conforming_boundary(mesh);
    EXPECT_EQ(boundary.size(), 3U);
    EXPECT_EQ(boundary.at(wall_id).size(), 6 * fineness * fineness);
    EXPECT_LT(radius_miss(boundary.at(wall_id), 0.5), 1e-14);
    EXPECT_LT(radius_miss(boundary.at(far_field_id), radius), 1e-14);
    EXPECT_EQ(largest_at(boundary.at(side_id), [](const auto &p) { return std::min(p[1], p[2]); }),
              0);
  }
  EXPECT_EQ(sphere_blocks(50).blocks.size(), 36U);
  EXPECT_THROW(sphere_blocks(0.5), InputError);
  EXPECT_THROW(sphere_blocks(1e6, 50), InputError);
}

TEST(BlockMeshes, FillAChannelWhoseBumpVariesAcrossIt)
{
  for (const double fineness : {1., 1.5})
  {
    const BlockMesh<3> mesh = bump_blocks(fineness);
    EXPECT_EQ(mesh.blocks.size(), 32 * std::pow(fineness, 3));
    EXPECT_NEAR(volume(mesh), 0.5 * (2.4 - 0.75 * bump_area), 1e-11);
    const PointsById<3> boundary = conforming_boundary(mesh);
    const auto expect_on = [&](const dealii::types::boundary_id id, const auto &level)
    { EXPECT_LT(largest_at(boundary.at(id), level), 1e-15) << id; };
    expect_on(wall_id, [](const auto &p)
              { return p[1] - std::exp(-25 * p[0] * p[0]) * (3 + std::cos(2 * PI * p[2])) / 64; });
    expect_on(ceiling_id, [](const auto &p) { return p[1] - 0.8; });
    expect_on(inlet_id, [](const auto &p) { return p[0] + 1.5; });
    expect_on(outlet_id, [](const auto &p) { return p[0] - 1.5; });
    expect_on(side_id, [](const auto &p) { return p[2] * (p[2] - 0.5); });
  }
}
} // namespace fulmar::internal::block_checks
