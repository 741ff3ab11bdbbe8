#include "geometry/generation/channel_mesh.h"

#include "first_mesh_checks.h"
#include "section_checks.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
WallHeight level_wall(const double height)
{
  return [=](double) { return height; };
}

/// Checks the mesh, and that its walls are the given ones.
TriangleMesh checked_channel(const WallHeight &floor, const WallHeight &ceiling, const double first,
                             const double last, const double fineness = 1)
{
  TriangleMesh mesh = channel_mesh(floor, ceiling, first, last, fineness);
  expect_valid_first_mesh(mesh);
  for (const auto &[curve, id, partner] : mesh.domain)
  {
    double largest_miss = 0;
    for (unsigned int i = 0; i <= 997; ++i)
    {
      const Point2 point = curve->position(i / 997.);
      const double miss = id == inlet_id ? point[0] - first
                          : id == outlet_id
                              ? point[0] - last
                              : point[1] - (id == wall_id ? floor : ceiling)(point[0]);
      largest_miss = std::max(largest_miss, std::abs(miss));
    }
    EXPECT_LT(largest_miss, 1e-12 * (last - first));
  }
  return mesh;
}

std::vector<double> floor_joints(const TriangleMesh &mesh)
{
  std::vector<double> joints;
  for (const auto &[curve, id, partner] : mesh.domain)
    if (id == wall_id)
      joints.push_back(curve->position(1)[0]);
  joints.pop_back();
  return joints;
}
} // namespace

TEST(ChannelMesh, FollowsASmoothWallWithItsDerivatives)
{
  const auto bump = [](const double x) { return 0.0625 * std::exp(-25 * x * x); };
  const TriangleMesh mesh = checked_channel(bump, level_wall(0.8), -1.5, 1.5);
  ASSERT_EQ(mesh.domain.size(), 4U);
  EXPECT_NEAR(curved_mesh_area(mesh), 2.4 - 0.0125 * std::sqrt(dealii::numbers::PI), 1e-10);
  const Curve &floor = *mesh.domain[0].curve;
  for (const double t : {0., 0.4, 0.47, 0.5, 0.61})
  {
    const double x = 3 * t - 1.5;
    const double slope = -50 * x * bump(x);
    EXPECT_NEAR(floor.tangent(t)[1] / floor.tangent(t)[0], slope, 1e-10);
    EXPECT_NEAR(floor.curvature(t),
                std::abs(2500 * x * x - 50) * bump(x) / std::pow(1 + slope * slope, 1.5), 1e-7);
  }
}

TEST(ChannelMesh, FindsCornersToRoundOff)
{
  tests::RandomNumbers random("corners");
  for (unsigned int trial = 0; trial < 30; ++trial)
  {
    const double corner = trial < 3 ? 0.25 * (trial + 1) : random.between(0.01, 1.49);
    const double slope = trial < 3 ? 0.17632698 : std::pow(10, random.between(-2, 0.5));
    SCOPED_TRACE(testing::Message() << corner << ' ' << slope);
    const auto ramp = [=](const double x) { return x < corner ? 0 : (corner - x) * slope; };
    const TriangleMesh mesh = checked_channel(
        ramp, [&](double x) { return 1 - ramp(x) / 2; }, 0, 1.5);
    ASSERT_EQ(floor_joints(mesh).size(), 1U);
    EXPECT_NEAR(floor_joints(mesh)[0], corner, 1e-15);
    for (const CurvedTriangle &cell : curved_triangles(mesh, geometry_degree))
      EXPECT_FALSE(cell.is_curved());
  }
}

TEST(ChannelMesh, FindsTheEndsOfBumps)
{
  const auto expect_ends = [](const WallHeight &bump, const double accuracy)
  {
    const auto floor = [&](const double x) { return std::abs(x) < 0.5 ? bump(x) : 0; };
    const auto joints = floor_joints(checked_channel(floor, level_wall(1), -1.5, 1.5));
    ASSERT_EQ(joints.size(), 2U);
    EXPECT_NEAR(joints[0], -0.5, accuracy);
    EXPECT_NEAR(joints[1], 0.5, accuracy);
  };
  expect_ends([](double x) { return std::sqrt(1.69 - x * x) - 1.2; }, 1e-14);
  expect_ends([](double x) { return 0.1 * std::pow(std::cos(dealii::numbers::PI * x), 2); }, 1e-5);
}

TEST(ChannelMesh, SuitsAnyProportions)
{
  const auto n_cells = [](const double length, const double fineness)
  { return checked_channel(level_wall(0), level_wall(1), 0, length, fineness).triangles.size(); };
  EXPECT_EQ(n_cells(4, 1), 2U * 12 * 3);
  EXPECT_EQ(n_cells(4, 2), 2U * 24 * 6);
  EXPECT_EQ(n_cells(0.25, 1), 2U * 3 * 12);
  EXPECT_EQ(n_cells(1e5, 1), 2U * 100 * 3);
  for (const double fineness : {0.1, 1.})
  {
    checked_channel(
        level_wall(0), [](double x) { return 1e-3 + x * x; }, -1, 2, fineness);
    checked_channel([](double x) { return 0.3 * std::sin(20 * x); }, level_wall(0.4), 0, 3,
                    fineness);
    checked_channel([](double x) { return 500 * std::exp(-x * x / 400); }, level_wall(800), -1500,
                    1500, fineness);
    checked_channel([](double x) { return x < 0 ? 0 : 0.2 * std::pow(x, 1.5); }, level_wall(1), -1,
                    1, fineness);
  }
}

TEST(ChannelMesh, RefusesImpossibleWalls)
{
  const auto expect_refused_floor =
      [](const WallHeight &floor, const std::vector<std::string> &phrases)
  { expect_input_error([&] { channel_mesh(floor, level_wall(1), -1, 1); }, phrases); };
  expect_refused_floor([](double x) { return std::sqrt(x); }, {"floor is NaN at x = -1"});
  expect_refused_floor([](double x) { return x < 0.3 ? 0 : 0.1; },
                       {"floor jumps", "x = 0.", "0.1"});
  expect_refused_floor([](double x) { return x < 0.3 ? 0 : 1e-7; }, {"floor jumps", "x = 0.3"});
  expect_refused_floor([](double x) { return std::sqrt(std::max(0., 0.25 - x * x)); },
                       {"vertical"});
  expect_refused_floor([](double x) { return 1 - (x - 0.3) * (x - 0.3); }, {"touch"});
  expect_refused_floor(level_wall(2), {"touch or cross"});
  expect_refused_floor([](double x) { return 1e-3 * std::sin(1e5 * x); }, {"too rough"});
  expect_input_error([] { channel_mesh(level_wall(0), level_wall(1), 1, 1); }, {"from x = 1 to 1"});
}

TEST(ChannelMesh, FillsAQuarterAnnulus)
{
  for (const double outer : {1.01, 1.384, 50.})
    for (const double fineness : {0.1, 1., 2.})
    {
      const TriangleMesh mesh = annulus_sector_mesh(1, outer, fineness);
      expect_valid_first_mesh(mesh);
      EXPECT_NEAR(curved_mesh_area(mesh) / (outer * outer - 1), dealii::numbers::PI / 4, 1e-10);
      for (const auto &[curve, id, partner] : mesh.domain)
      {
        const Point2 point = curve->position(0.3);
        EXPECT_NEAR(id == inlet_id    ? point[0]
                    : id == outlet_id ? point[1]
                                      : point.norm() / (id == wall_id ? 1 : outer) - 1,
                    0, 1e-15);
      }
    }
  expect_input_error([] { annulus_sector_mesh(2, 1); }, {"radii 2 and 1"});
}
} // namespace fulmar::internal
