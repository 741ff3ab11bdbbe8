#include "remesh/tetrahedra/remesh_tetrahedra.h"
#include "support/metric_tetrahedra.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
using tests::unit_share;

TEST(Stretch, IsLimitedToTheIntersectionOfMetrics)
{
  tests::RandomNumbers random;
  const auto any_stretch = [&]
  {
    Stretch logarithm;
    for (unsigned int k = 0; k < 6; ++k)
      logarithm.access_raw_entry(k) = 2 * random();
    return apply_to_axes(logarithm, [](const double value) { return std::exp(value); });
  };
  for (unsigned int trial = 0; trial < 100; ++trial)
  {
    const Stretch first = any_stretch();
    const Stretch second = any_stretch();
    Stretch both = first;
    limit_stretch(both, dealii::invert(second));
    for (unsigned int k = 0; k < 20; ++k)
    {
      const Vector3 edge({random(), random(), random()});
      const double longer =
          std::max((dealii::invert(first) * edge).norm(), (dealii::invert(second) * edge).norm());
      EXPECT_GT((dealii::invert(both) * edge).norm(), longer / 1.04);
      EXPECT_LT((dealii::invert(both) * edge).norm(), longer * std::sqrt(2.) * 1.001);
    }
  }
}

TEST(Stretch, OfATurnedNeedleKeepsItsWidth)
{
  const Vector3 along = Vector3({2, 1, -2}) / 3;
  const Stretch needle = 1e-7 * dealii::unit_symmetric_tensor<3>() + dyad(along);
  const dealii::Tensor<2, 3> turn({{0.6, 0, 0.8}, {0, 1, 0}, {-0.8, 0, 0.6}});
  EXPECT_LT((stretch_of_map(dealii::Tensor<2, 3>(needle) * turn) - needle).norm(), 1e-12);
}

TEST(RemeshTetrahedra, FitsALayerThatIsStretchedAHundredfold)
{
  const Vector3 normal = Vector3({2, 1, -2}) / 3;
  const auto layer = [&](const Point3 &x)
  {
    const double across = std::min(0.004 + 0.3 * std::abs(normal * x - 0.1), 0.4);
    return 0.4 * dealii::unit_symmetric_tensor<3>() + (across - 0.4) * dyad(normal);
  };
  TetrahedralMesh mesh = tests::cube_mesh(2);
  for (unsigned int pass = 0; pass < 8; ++pass)
    tests::remesh_to(layer, mesh);
  EXPECT_TRUE(tests::is_sound(mesh));
  EXPECT_NEAR(tests::curved_volume(mesh), 8, 1e-12);
  EXPECT_GT(unit_share(layer, mesh), 0.9);
}

TEST(RemeshTetrahedra, KeepsTheSurfaceUnderRandomMetrics)
{
  for (unsigned int trial = 0; trial < 4; ++trial)
  {
    tests::RandomNumbers random(std::to_string(trial));
    const Vector3 axes(
        {random.between(0.3, 0.6), random.between(0.3, 0.6), random.between(0.3, 0.6)});
    TetrahedralMesh mesh = recover_tetrahedra(tests::ellipsoid_file(axes, 2, 6)).mesh;
    for (unsigned int pass = 0; pass < 2; ++pass)
    {
      const Vector3 thin({random(), random(), random()});
      const Vector3 wave({random(), random(), random()});
      const double ratio = std::exp(random.between(-2.5, 0));
      tests::remesh_to(
          [&](const Point3 &x)
          {
            return (0.8 + 0.5 * std::sin(3 * wave * x)) / std::cbrt(ratio) *
                   (dealii::unit_symmetric_tensor<3>() + (ratio - 1) * dyad(thin / thin.norm()));
          },
          mesh);
      ASSERT_TRUE(tests::is_sound(mesh)) << trial;
      EXPECT_NEAR(tests::curved_volume(mesh),
                  8 - 4 * dealii::numbers::PI / 3 * axes[0] * axes[1] * axes[2], 1e-4);
      const auto miss = [&](const Point3 &x) {
        return std::abs(Vector3({x[0] / axes[0], x[1] / axes[1], x[2] / axes[2]}).norm() - 1);
      };
      // Edges may span a quarter of a circle here, while their ends are as right as the facets.
      EXPECT_LT(tests::largest_on_boundary(mesh, 6, miss), 3e-3);
      for (const LooseTetrahedron &cell : mesh.cells)
        for (unsigned int i = 0; i < 4; ++i)
          if (cell.faces[i].is_set() && !mesh.surface->is_plane(cell.faces[i].facet))
          {
            ASSERT_LT(miss(cell.vertices[(i + 1) % 4]), 5e-5);
          }
      for (unsigned int side = 0; side < 6; ++side)
        EXPECT_LT(tests::largest_on_boundary(mesh, side,
                                             [&](const Point3 &x)
                                             { return std::abs(std::abs(x[side / 2]) - 1); }),
                  1e-12);
    }
  }
}

TEST(RemeshTetrahedra, CoarsensACubeToItsCorners)
{
  TetrahedralMesh mesh = tests::cube_mesh(3);
  tests::remesh_to([](const Point3 & /*x*/) { return 20. * dealii::unit_symmetric_tensor<3>(); },
                   mesh);
  EXPECT_TRUE(tests::is_sound(mesh));
  EXPECT_LE(mesh.cells.size(), 12U);
  EXPECT_NEAR(tests::curved_volume(mesh), 8, 1e-13);
}

TEST(RemeshTetrahedra, UnfoldsThinCellsOnACurvedWall)
{
  const auto shell = [](const Point3 &x)
  {
    const double reach = std::max({std::abs(x[0]), std::abs(x[1]), std::abs(x[2])});
    return reach > 0.9 ? x : Point3((reach > 0.6 ? 0.6 : 0.5) / x.norm() * x);
  };
  TetrahedralMesh mesh = recover_tetrahedra(tests::grid_file(4, 2, shell, 4)).mesh;

  // Every other vertex of the first layer comes nearer to the wall than its edges bulge.
  std::set<std::uint64_t> names;
  for (const LooseTetrahedron &cell : mesh.cells)
    names.insert(cell.names.begin(), cell.names.end());
  for (const std::uint64_t name : names)
  {
    std::vector<LooseTetrahedron> moved = mesh.cells;
    bool is_straight_valid = name % 2 == 0;
    for (LooseTetrahedron &cell : moved)
    {
      for (unsigned int i = 0; i < 4; ++i)
        if (cell.names[i] == name && std::abs(cell.vertices[i].norm() - 0.6) < 1e-9)
          cell.vertices[i] *= 0.51 / 0.6;
      is_straight_valid =
          is_straight_valid && dealii::determinant(straight_jacobian(cell.vertices)) > 0;
    }
    if (is_straight_valid)
      mesh.cells = moved;
  }
  EXPECT_GT(unfold_cells(mesh), 20U);
  EXPECT_TRUE(tests::is_sound(mesh));
  EXPECT_NEAR(tests::curved_volume(mesh), 8 - dealii::numbers::PI / 6, 1e-4);
}
} // namespace fulmar::internal
