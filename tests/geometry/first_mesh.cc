#include "geometry/generation/first_mesh.h"

#include <gmsh.h>

#include <clocale>
#include <cstdlib>

#include "first_mesh_checks.h"
#include "geometry/cells/curved_triangle.h"
#include "section_checks.h"
#include "support/public_data.h"

namespace fulmar::internal
{
namespace
{
/// Checks that the cells are valid, conform, and fill exactly the space around the section.
TriangleMesh checked_first_mesh(const Section &section, const double n_chords,
                                const double fineness = 1)
{
  SCOPED_TRACE(section.title + " at " + std::to_string(n_chords));
  const double radius = n_chords * section.chord();
  const Point2 centre = 0.75 * section.leading_edge + 0.25 * section.trailing_edge;
  TriangleMesh mesh = first_mesh(section, centre, radius, fineness);

  expect_valid_first_mesh(mesh);
  for (std::size_t piece = 0; piece < mesh.domain.size(); ++piece)
    EXPECT_EQ(mesh.domain[piece].boundary_id,
              piece < section.pieces.size() ? wall_id : far_field_id);
  return mesh;
}
} // namespace

TEST(FirstMesh, IsCoarseAndWellShaped)
{
  for (const char *name : {"naca0012", "naca2412", "naca4415"})
  {
    const TriangleMesh mesh = checked_first_mesh(load_section(name).section, 50);
    EXPECT_NEAR(mesh.triangles.size(), 250, 50);
    EXPECT_NEAR(mesh.boundary_edges.size() - 8, 30, 5);
    EXPECT_NEAR(mesh.vertices[0].distance(mesh.vertices[1]), 0.02, 0.005);
    for (const CurvedTriangle &cell : curved_triangles(mesh, 1))
    {
      const auto &[a, b, c] = cell.vertices;
      EXPECT_GT(2 * std::sqrt(3.) * cross(b - a, c - a),
                0.3 * (a.distance_square(b) + b.distance_square(c) + c.distance_square(a)));
    }
  }
}

TEST(FirstMesh, HasTheExactAreaAtAnyRadius)
{
  const Section section = load_section("naca2412").section;
  for (const double radius : {0.9, 2., 5.9, 6.1, 50., 1e4, 1e9})
  {
    const double circle = dealii::numbers::PI * radius * radius;
    EXPECT_NEAR(curved_mesh_area(checked_first_mesh(section, radius)),
                circle - section_area(section), 1e-11 * circle);
  }
}

TEST(FirstMesh, SuitsExtremeSections)
{
  for (const char *name : {"naca0001", "naca9901", "naca9101", "naca9130", "naca9999"})
    checked_first_mesh(load_section(name).section, 20);
  for (const double thickness : {0.01, 0.1})
    for (const double camber : {0., 0.1, 0.5})
      checked_first_mesh(section_through(sample_shape(joukowski(thickness, camber), 160)), 20);
}

TEST(FirstMesh, SuitsAnyChordAndPosition)
{
  for (const double chord : {1e-6, 1e5})
  {
    auto points = sample_shape(symmetric_naca(0.12), 80);
    for (Point2 &point : points)
      point =
          chord * Point2(1000 + 0.8 * point[0] + 0.6 * point[1], 0.8 * point[1] - 0.6 * point[0]);
    EXPECT_NEAR(checked_first_mesh(section_through(points), 50).triangles.size(), 250, 50);
  }
}

TEST(FirstMesh, FollowsTheFineness)
{
  const Section section = load_section("naca0012").section;
  EXPECT_NEAR(checked_first_mesh(section, 50, 3).boundary_edges.size() - 8, 90, 10);
  checked_first_mesh(section, 50, 0.1);
  checked_first_mesh(load_section("naca9402").section, 2, 0.1);
  expect_input_error([&] { first_mesh(section, {}, 50, 0); }, {"fineness is 0"});
  expect_input_error([&] { first_mesh(section, {}, 0.5); }, {"radius is 0.5", "Use"});
}

TEST(FirstMesh, LeavesTheProcessAsItWas)
{
  const Section section = load_section("naca2412").section;
  const std::string locale = std::setlocale(LC_ALL, nullptr);
  const std::string path = std::getenv("PATH");
  std::srand(7);
  const int expected_draw = std::rand();
  std::srand(7);
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  first_mesh(section, {}, 50);
  first_mesh(section, {}, 50);
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(std::rand(), expected_draw);
  EXPECT_EQ(locale, std::setlocale(LC_ALL, nullptr));
  EXPECT_EQ(path, std::getenv("PATH"));
}

TEST(FirstMesh, IsTheSameInsideTheCallersGmsh)
{
  const Section section = load_section("naca2412").section;
  const TriangleMesh alone = first_mesh(section, {}, 50);
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Verbosity", 0);
  gmsh::option::setNumber("Mesh.ElementOrder", 2);
  gmsh::model::add("mine");
  gmsh::model::geo::addPoint(0, 0, 0);
  gmsh::model::geo::synchronize();

  const TriangleMesh inside = first_mesh(section, {}, 50);
  EXPECT_EQ(inside.vertices, alone.vertices);
  EXPECT_EQ(inside.triangles, alone.triangles);
  std::string model;
  gmsh::model::getCurrent(model);
  EXPECT_EQ(model, "mine");
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities);
  EXPECT_EQ(entities.size(), 1U);
  double order = 0;
  gmsh::option::getNumber("Mesh.ElementOrder", order);
  EXPECT_EQ(order, 2);
  gmsh::finalize();
}

TEST(FirstMesh, SuitsEveryPublicAirfoil)
{
  const auto folder = tests::public_data("airfoils");
  if (!folder)
    GTEST_SKIP() << "No public airfoils";
  for (const auto &file : std::filesystem::directory_iterator(*folder))
  {
    SCOPED_TRACE(file.path().string());
    const Section section = load_section(file.path().string()).section;
    expect_consistent(section);
    EXPECT_EQ(section.pieces.size(), 2U);
    EXPECT_EQ(section.has_sharp_trailing_edge, file.path().stem() != "fx77w343");
    EXPECT_NEAR(section.chord() / (section.chord() > 50 ? 100 : 1), 1, 2e-3);
    EXPECT_LT(checked_first_mesh(section, 50).triangles.size(), 350U);
  }
}
} // namespace fulmar::internal
