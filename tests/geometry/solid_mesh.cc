#include "block_checks.h"
#include "sample_mesh_files.h"

namespace fulmar::internal::block_checks
{
namespace
{
using mesh_samples::GmshWriter;
using Cube = std::array<int, 3>;

/// A quarter of a pipe with the radii 1 and 2, and the length 1. The inner side is "wall".
void mesh_quarter_pipe(const int order, const bool recombines = true)
{
  namespace geo = gmsh::model::geo;
  const int centre = geo::addPoint(0, 0, 0);
  const std::array ends = {geo::addPoint(1, 0, 0), geo::addPoint(2, 0, 0), geo::addPoint(0, 2, 0),
                           geo::addPoint(0, 1, 0)};
  const std::vector<int> sides = {
      geo::addLine(ends[0], ends[1]), geo::addCircleArc(ends[1], centre, ends[2]),
      geo::addLine(ends[2], ends[3]), geo::addCircleArc(ends[3], centre, ends[0])};
  const int base = geo::addPlaneSurface({geo::addCurveLoop(sides)});
  for (unsigned int i = 0; i < 4; ++i)
    geo::mesh::setTransfiniteCurve(sides[i], i % 2 == 0 ? 3 : 5);
  geo::mesh::setTransfiniteSurface(base);
  if (recombines)
    geo::mesh::setRecombine(2, base);
  gmsh::vectorpair made;
  geo::extrude({{2, base}}, 0, 0, 1, made, {2}, {}, true);
  geo::synchronize();
  gmsh::model::addPhysicalGroup(3, {made[1].second});
  gmsh::model::setPhysicalName(2, gmsh::model::addPhysicalGroup(2, {made[5].second}, 7), "wall");
  gmsh::model::mesh::generate(3);
  gmsh::model::mesh::setOrder(order);
}

/// Unit cubes in a lattice of 4 by 4 by 4 nodes, whose node (i, j, k) is i + 4j + 16k.
MeshFile lattice_cubes(const std::vector<Cube> &cubes)
{
  std::ostringstream text;
  text << "NDIME= 3\nNELEM= " << cubes.size() << '\n';
  for (const auto &[i, j, k] : cubes)
  {
    text << 12;
    for (const int step : {0, 1, 5, 4, 16, 17, 21, 20})
      text << ' ' << i + 4 * j + 16 * k + step;
    text << '\n';
  }
  text << "NPOIN= 64\n";
  for (int node = 0; node < 64; ++node)
    text << node % 4 << ' ' << node / 4 % 4 << ' ' << node / 16 << '\n';
  return parse_mesh(text.str() + "NMARK= 0\n", "sample");
}

void expect_solid_refusal(const std::function<MeshFile()> &read, const std::string &phrase)
{
  try
  {
    ADD_FAILURE() << "Accepted as " << recover_solid_mesh(read()).summary;
  }
  catch (const InputError &error)
  {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, phrase, error.what());
  }
}

void expect_solid_refusal(const MeshFile &file, const std::string &phrase)
{
  expect_solid_refusal([&] { return file; }, phrase);
}
} // namespace

TEST(SolidMesh, FollowsACylinderBetterWithEachOrder)
{
  // The error of interpolating a circle's arc of 22.5 degrees at equally spaced points.
  const std::array<double, 4> misses = {{2e-2, 5e-4, 2e-5, 3e-7}};
  for (const bool is_incomplete : {false, true})
    for (int order = 1; order <= 4; ++order)
    {
      GmshWriter gmsh;
      gmsh.set_option("Mesh.SecondOrderIncomplete", is_incomplete);
      mesh_quarter_pipe(order);
      const MeshFile file = parse_mesh(gmsh.bytes(is_incomplete ? 2.2 : 4.1, true), "sample");
      EXPECT_TRUE(has_volumes(file));
      const SolidMesh solid = recover_solid_mesh(file);
      SCOPED_TRACE(solid.summary);
      const double miss = misses[order - 1];
      EXPECT_NEAR(volume(solid.mesh), 0.75 * dealii::numbers::PI, 4 * miss);
      const PointsById<3> boundary = conforming_boundary(solid.mesh);
      EXPECT_LT(
          largest_at(boundary.at(0), [](const auto &p) { return std::hypot(p[0], p[1]) - 1; }),
          miss);
      ASSERT_EQ(solid.boundaries.size(), 2U);
      EXPECT_EQ(solid.boundaries[0].label(), "\"wall\" (tag 7)");
      EXPECT_EQ(solid.boundaries[0].n_edges, 8U);
      EXPECT_EQ(solid.boundaries[1].label(), "the untagged faces of the outer boundary");
      EXPECT_EQ(solid.warnings.size(), order == 1 ? 1U : 0U);
      EXPECT_EQ(corners_of(solid.mesh).size(), order == 1 ? 9U : 0U);
    }
}

TEST(SolidMesh, MirrorsLeftHandedCells)
{
  GmshWriter gmsh;
  mesh_quarter_pipe(3);
  MeshFile file = parse_mesh(gmsh.bytes(), "sample");
  const double size = volume(recover_solid_mesh(file).mesh);
  for (dealii::Point<3> &node : file.nodes)
    node[2] = -node[2];
  const SolidMesh solid = recover_solid_mesh(file);
  EXPECT_EQ(solid.summary, "sample: Gmsh 4.1, 16 hexahedra of order 3, 2 boundaries, "
                           "0 sharp edges; 16 left-handed cells mirrored.");
  EXPECT_NEAR(volume(solid.mesh), size, 1e-11);
  EXPECT_EQ(conforming_boundary(solid.mesh).at(0).size(), 8U);
}

TEST(SolidMesh, JoinsCurvedFacesInAnyOrientation)
{
  GmshWriter gmsh;
  namespace geo = gmsh::model::geo;
  const int base = geo::addPlaneSurface({GmshWriter::polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}}, 2)});
  gmsh::vectorpair made;
  geo::extrude({{2, base}}, 0, 0, 1, made);
  geo::synchronize();
  gmsh.set_option("Mesh.SubdivisionAlgorithm", 2);
  gmsh::model::mesh::generate(3);
  gmsh::model::mesh::setOrder(3);
  MeshFile file = parse_mesh(gmsh.bytes(), "sample");

  // A shear keeps the volume.
  for (dealii::Point<3> &node : file.nodes)
    node[2] += 0.2 * node[0] * node[1] * node[1];
  const SolidMesh solid = recover_solid_mesh(file);
  EXPECT_NEAR(volume(solid.mesh), 1, 1e-9);
  EXPECT_EQ(conforming_boundary(solid.mesh).size(), 6U);
  EXPECT_TRUE(corners_of(solid.mesh).empty());
  EXPECT_TRUE(solid.warnings.empty());
}

TEST(SolidMesh, FindsAHoleAndItsSharpEdges)
{
  std::vector<Cube> cubes;
  for (int i = 26; i >= 0; --i)
    if (i != 13)
      cubes.push_back({{i % 3, i / 3 % 3, i / 9}});
  const SolidMesh solid = recover_solid_mesh(lattice_cubes(cubes));
  EXPECT_EQ(solid.summary, "sample: SU2, 26 hexahedra of order 1, 2 boundaries, 12 sharp edges.");
  EXPECT_NEAR(volume(solid.mesh), 26, 1e-10);
  EXPECT_EQ(solid.n_holes, 1U);
  EXPECT_TRUE(solid.boundaries.at(0).is_on_outer_loop);
  EXPECT_EQ(solid.boundaries.at(1).label(), "the untagged faces of hole 1");
  EXPECT_EQ(conforming_boundary(solid.mesh).at(1).size(), 6U);
  EXPECT_EQ(corners_of(solid.mesh).size(), 8U);
  EXPECT_TRUE(solid.warnings.empty());
}

TEST(SolidMesh, NamesCellsOfOtherShapes)
{
  GmshWriter gmsh;
  mesh_quarter_pipe(2, false);
  expect_solid_refusal([&] { return parse_mesh(gmsh.bytes(), "sample"); }, "has other cells");
  expect_solid_refusal([] { return parse_mesh("NDIME= 3\nNELEM= 1\n113 0 1 2 3\n", "sample"); },
                       "line 3: the element has the unsupported type 113");
  const MeshFile plane = parse_mesh(mesh_samples::square_su2, "sample");
  EXPECT_FALSE(has_volumes(plane));
  expect_solid_refusal(plane, "no volume cells");
}

TEST(SolidMesh, NamesAnInvalidCell)
{
  const MeshFile row = lattice_cubes({{{0, 0, 0}}, {{1, 0, 0}}, {{2, 0, 0}}});
  MeshFile file = row;
  file.nodes[3][0] = 1.5;
  expect_solid_refusal(file, "line 5: element 2 at (2, 0, 0) is inverted: its Jacobian");
  for (const unsigned int node : {7, 19, 23})
    file.nodes[node][0] = 1.5;
  expect_solid_refusal(file, "element 2 at (2, 0, 0) is inverted: it overlaps");
  file = row;
  file.cells[0].nodes[0] = 1;
  expect_solid_refusal(file, "element 0 at (1, 0, 0) is degenerate");

  GmshWriter gmsh;
  mesh_quarter_pipe(2);
  const MeshFile curved = parse_mesh(gmsh.bytes(), "sample");
  file = curved;
  file.nodes[file.cells[0].nodes[13]][2] += 0.3;
  expect_solid_refusal(file, "its Jacobian changes sign");
  file = curved;
  for (const unsigned int face_centre : {4, 22})
  {
    const unsigned int node = std::exchange(file.cells[0].nodes[face_centre], file.nodes.size());
    file.nodes.push_back(file.nodes[node] + dealii::Point<3>(0, 0, 0.01));
  }
  expect_solid_refusal(file, "curve their common face differently");
}

TEST(SolidMesh, RefusesCellsThatDoNotConform)
{
  expect_solid_refusal(lattice_cubes({{{0, 0, 0}}, {{1, 1, 0}}}), "separate parts");

  // A slit, as from a wake cut that was not merged.
  MeshFile file = lattice_cubes({{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{1, 1, 0}}});
  for (const unsigned int corner : {1, 5})
    file.nodes.push_back(file.nodes[std::exchange(file.cells[3].nodes[corner], file.nodes.size())]);
  expect_solid_refusal(file, "not conforming");
}
} // namespace fulmar::internal::block_checks
