#include "sample_mesh_files.h"

namespace fulmar::internal::mesh_samples
{
TEST(PlaneMesh, NumbersTaggedAndUntaggedBoundaries)
{
  const PlaneMesh plane = recovered(square_msh);
  EXPECT_EQ(plane.summary,
            "sample: Gmsh 2.2, 2 triangles of order 1, 3 boundaries, 0 bodies, 4 corners.");
  EXPECT_EQ(plane.mesh.vertices.size(), 4U);
  ASSERT_EQ(plane.boundaries.size(), 3U);
  EXPECT_EQ(plane.boundaries[0].label(), "\"the lid\" (tag 3)");
  EXPECT_EQ(plane.boundaries[2].label(), "the untagged edges of the outer boundary");
  EXPECT_EQ(plane.boundaries[2].n_edges, 2U);
  EXPECT_FALSE(plane.boundaries[2].is_closed);
  EXPECT_FALSE(plane.quadrilaterals);
  for (const BoundaryPiece &piece : plane.mesh.domain)
  {
    const double height = piece.curve->position(0.5)[1];
    EXPECT_EQ(piece.boundary_id, height == 1 ? 0U : height == 0 ? 1U : 2U);
  }
}

TEST(PlaneMesh, IgnoresInteriorLinesAndPrefersTheSmallerGroup)
{
  const PlaneMesh plane =
      recovered(with(square_msh, "Elements\n4\n",
                     "Elements\n7\n5 1 2 9 5 10 30\n6 1 2 2 1 10 20\n7 1 2 2 1 20 30\n"));
  EXPECT_NE(plane.summary.find("1 tagged interior line"), std::string::npos);
  ASSERT_EQ(plane.boundaries.size(), 4U);
  EXPECT_EQ(plane.boundaries[0].n_edges, 1U);
  EXPECT_EQ(plane.boundaries[2].name, "floor");
  EXPECT_EQ(plane.warnings.size(), 1U);
}

TEST(PlaneMesh, TurnsOverAWholeSurfaceAtAnyHeight)
{
  GmshWriter gmsh;
  namespace geo = gmsh::model::geo;
  const int inner = GmshWriter::polygon({{1, 1}, {1, 2}, {2, 2}, {2, 1}}, 0.5);
  geo::addPlaneSurface({GmshWriter::polygon({{0, 0}, {3, 0}, {3, 3}, {0, 3}}, 0.5), inner});
  geo::mesh::setRecombine(2, geo::addPlaneSurface({inner}));
  geo::translate({{2, 1}, {2, 2}}, 0, 0, 5);
  geo::synchronize();
  gmsh::model::mesh::generate(2);

  const PlaneMesh plane = recovered(gmsh.bytes());
  double area = 0;
  for (const auto &[a, b, c] : plane.mesh.triangles)
    area += cross(plane.mesh.vertices[b] - plane.mesh.vertices[a],
                  plane.mesh.vertices[c] - plane.mesh.vertices[a]) /
            2;
  EXPECT_NEAR(area, 9, 1e-12);
  EXPECT_EQ(plane.boundaries.size(), 4U);
  EXPECT_NE(plane.summary.find("turned over"), std::string::npos);
}

TEST(PlaneMesh, TakesCellsListedEitherWayRoundByTurns)
{
  std::vector<Point2> points = {{0, 0}, {0, 1}};
  std::vector<std::vector<unsigned int>> strip;
  for (unsigned int i = 2; i < 12; ++i)
  {
    points.emplace_back(i / 2, i % 2);
    strip.push_back({i - 2, i - 1, i});
  }
  EXPECT_EQ(recovered(su2_text(points, strip)).summary,
            "sample: SU2, 10 triangles of order 1, 1 boundary, 0 bodies, 4 corners; "
            "5 clockwise cells turned over.");
}

TEST(PlaneMesh, SplitsTheQuadrilateralsOfAMixedMesh)
{
  const PlaneMesh plane =
      recovered(su2_text({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {3, 0}}, {{0, 1, 2, 3}, {1, 4, 2}}));
  EXPECT_EQ(plane.summary, "sample: SU2, 1 triangle and 1 quadrilateral of order 1, 1 boundary, "
                           "0 bodies, 4 corners.");
  EXPECT_EQ(plane.mesh.triangles.size(), 3U);
  EXPECT_FALSE(plane.quadrilaterals);
}

TEST(PlaneMesh, KeepsQuadrilateralsAnticlockwise)
{
  const PlaneMesh plane =
      recovered(grid_su2(3, 2, false, [](auto i, auto j) { return Point2(i, -1. * j); }));
  const QuadrilateralMesh mesh = plane.quadrilaterals.value_or(QuadrilateralMesh());
  EXPECT_EQ(mesh.vertices, plane.mesh.vertices);
  EXPECT_EQ(mesh.cells.size(), 6U);
  EXPECT_EQ(mesh.boundary_edges.size(), 10U);
  for (const auto &[a, b, c, d] : mesh.cells)
    EXPECT_EQ(cross(mesh.vertices[c] - mesh.vertices[a], mesh.vertices[d] - mesh.vertices[b]), 2);
}

TEST(PlaneMesh, DescribesHolesLargestFirst)
{
  GmshWriter gmsh;
  GmshWriter::mesh_between({GmshWriter::circle({0, 0}, 20, 10),
                            GmshWriter::circle({0, 5}, 0.5, 0.3),
                            GmshWriter::polygon({{0, 0}, {1.5, 0.13}, {3, 0}, {1.5, -0.13}}, 0.5),
                            GmshWriter::polygon({{0, -5}, {2, -5.2}, {2, -4.8}}, 0.5)});
  gmsh::model::addPhysicalGroup(2, {1});
  const PlaneMesh plane = recovered(gmsh.bytes());
  ASSERT_EQ(plane.holes.size(), 3U);
  const std::array<Point2, 3> noses = {{{0, 0}, {0, -5}, {-0.5, 5}}};
  const std::array<Point2, 3> tails = {{{3, 0}, {2, -5}, {0.5, 5}}};
  for (unsigned int i = 0; i < 3; ++i)
  {
    const MeshHole &hole = plane.holes[i];
    EXPECT_EQ(hole.has_sharp_trailing_edge, i == 0);
    EXPECT_EQ(hole.section.has_sharp_trailing_edge, i == 0);
    EXPECT_LT(hole.section.trailing_edge.distance(tails[i]), 1e-9);
    EXPECT_NEAR(hole.section.chord(), noses[i].distance(tails[i]), 1e-9);
    EXPECT_EQ(hole.boundary_ids, std::vector{i + 1});
    EXPECT_EQ(plane.boundaries.at(i + 1).holes, std::vector{i});
    EXPECT_TRUE(plane.boundaries.at(i + 1).is_closed);
  }
  EXPECT_EQ(plane.holes[0].section.pieces.size(), 4U);
  EXPECT_EQ(plane.holes[0].section.pieces[0]->position(0), tails[0]);
}

TEST(PlaneMesh, NamesABadCell)
{
  EXPECT_TRUE(is_refused(with(square_su2, "0.5 0.5", "0.5 -0.2"),
                         "line 4: element 0 at (0, 0) is inverted"));
  EXPECT_TRUE(
      is_refused(with(square_su2, "5 1 2 4", "5 2 1 4"), "element 1 at (1, 1) is inverted"));
  EXPECT_TRUE(
      is_refused(with(square_su2, "0.5 0.5", "0.5 0"), "element 0 at (0, 0) is degenerate"));
  EXPECT_TRUE(is_refused(with(square_su2, "3 0 1\n", "3 0 2\n"), "no cell has that edge"));
  EXPECT_TRUE(is_refused(with(square_msh, "30 1 1 0", "30 1 1 1"), "constant z"));
  EXPECT_TRUE(
      is_refused(su2_text({{0, 0}, {2, 0}, {0, 1}, {1, 1}}, {{0, 1, 2, 3}}), "its sides cross"));
}

TEST(PlaneMesh, RefusesCellsThatDoNotTileADomain)
{
  const std::vector<Point2> points = {{0, 0}, {2, 0}, {1, 1}, {1, -1}, {1, 2}, {1, 0},
                                      {0, 0}, {2, 0}, {5, 5}, {6, 5},  {5, 6}};
  EXPECT_TRUE(is_refused(su2_text(points, {{0, 1, 2}, {1, 0, 3}, {0, 1, 4}}), "not manifold"));
  EXPECT_TRUE(is_refused(su2_text(points, {{0, 1, 2}, {0, 3, 5}, {5, 3, 1}}), "not conforming"));
  EXPECT_TRUE(is_refused(su2_text(points, {{0, 1, 2}, {7, 6, 3}}), "not conforming"));
  EXPECT_TRUE(is_refused(su2_text(points, {{0, 1, 2}, {8, 9, 10}}), "separate parts"));
  const auto spiral = [](const unsigned int i, const unsigned int j)
  { return (1 + j + 0.02 * i) * Point2(std::cos(0.5 * i), std::sin(0.5 * i)); };
  EXPECT_TRUE(is_refused(grid_su2(15, 1, false, spiral), "crosses itself"));
}
} // namespace fulmar::internal::mesh_samples
