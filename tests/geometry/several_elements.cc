#include "first_mesh_checks.h"
#include "geometry/generation/first_mesh.h"
#include "section_checks.h"
#include "support/public_data.h"
#include "support/scratch_folder.h"

namespace fulmar::internal
{
namespace
{
std::vector<Point2> placed_points(const Point2 &nose, const double chord,
                                  const double deflection = 0)
{
  auto points = sample_shape(symmetric_naca(0.12), 80);
  for (Point2 &point : points)
  {
    const auto turned = std::polar(chord, -deflection) * std::complex(point[0], point[1]);
    point = nose + Point2(turned.real(), turned.imag());
  }
  return points;
}

Section placed_element(const Point2 &nose, const double chord, const double deflection = 0)
{
  return section_through(placed_points(nose, chord, deflection));
}

TriangleMesh checked_element_mesh(const std::vector<Section> &elements, const double fineness = 1)
{
  constexpr double radius = 30;
  TriangleMesh mesh = first_mesh(elements, {0.25, 0}, radius, fineness);
  expect_valid_first_mesh(mesh);
  double area = dealii::numbers::PI * radius * radius;
  std::size_t piece = 0;
  for (unsigned int k = 0; k < elements.size(); ++k)
  {
    area -= section_area(elements[k]);
    for (const auto &curve : elements[k].pieces)
    {
      EXPECT_EQ(mesh.domain[piece].curve, curve);
      EXPECT_EQ(mesh.domain[piece++].boundary_id, k == 0 ? 0 : 99 + k);
    }
  }
  EXPECT_NEAR(curved_mesh_area(mesh), area, 1e-6);
  return mesh;
}
} // namespace

TEST(SeveralElements, AreMeshedWhereTheyAre)
{
  const Section main = load_section("naca0012").section;
  for (const double fineness : {0.1, 1., 2.})
    checked_element_mesh(
        {main, placed_element({0.97, -0.03}, 0.3, 0.6), placed_element({-0.12, -0.06}, 0.15, -0.8)},
        fineness);
  checked_element_mesh({placed_element({20, 3}, 0.1), main});
}

TEST(SeveralElements, HaveSmallCellsInNarrowGaps)
{
  for (const double gap : {1e-2, 1e-3, 2e-4})
  {
    SCOPED_TRACE(gap);
    const Section main = load_section("naca0012").section;
    const TriangleMesh mesh = checked_element_mesh({main, placed_element({1 + gap, 0}, 0.3)});
    EXPECT_LT(mesh.vertices[0].distance(mesh.vertices[1]), 2 * gap);
    EXPECT_LT(mesh.triangles.size(), 1000U);
    checked_element_mesh({main, placed_element({0, 0.12003 + gap}, 1)});
  }
}

TEST(SeveralElements, MustBeApart)
{
  const Section main = load_section("naca0012").section;
  const auto expect_clash = [&](const Section &other, const std::string &phrase)
  {
    expect_input_error(
        [&] {
          first_mesh({main, placed_element({0, 5}, 1), other}, {}, 1e4);
        },
        {"element 1 ('NACA 0012')", "element 3", phrase});
  };
  expect_clash(main, "the same");
  expect_clash(placed_element({0.9, 0}, 0.3), "overlap");
  expect_clash(placed_element({1, 0}, 0.3), "touch near (1, ");
  expect_clash(placed_element({0.2, 0}, 0.3), "inside");
  expect_clash(placed_element({-2, 0}, 25.4), "one unit");
  expect_input_error(
      [&] {
        first_mesh({main, placed_element({9, 0}, 1)}, {}, 10);
      },
      {"element 2", "radius is 10"});
  expect_input_error([&] { first_mesh(std::vector(31, main), {}, 10); }, {"31 elements"});
}

TEST(SeveralElements, WarnOfDifferentUnits)
{
  const tests::ScratchFolder folder;
  std::ofstream(folder.path / "flap.dat") << point_rows(placed_points({1, -0.1}, 0.3));
  std::ofstream(folder.path / "flap_mm.dat") << point_rows(placed_points({1000, -100}, 300));
  const auto loaded =
      load_sections({"naca0012", folder.path / "flap.dat", folder.path / "flap_mm.dat"});
  EXPECT_TRUE(loaded[0].warnings.empty() && loaded[1].warnings.empty());
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "one unit", loaded[2].warnings.at(0));
}

TEST(SeveralElements, SuitWilliamsPublicFiles)
{
  std::vector<Section> elements;
  for (const std::string name : {"Main", "Flap"})
  {
    const auto path = tests::public_data("multi_element/williams_" + name + "Foil_N=300.csv");
    if (!path)
      GTEST_SKIP() << "No public airfoils";
    elements.push_back(load_section(*path).section);
    EXPECT_EQ(elements.back().pieces.size(), 2U);
    EXPECT_TRUE(elements.back().has_sharp_trailing_edge);
  }
  EXPECT_LT(checked_element_mesh(elements).triangles.size(), 700U);
}
} // namespace fulmar::internal
