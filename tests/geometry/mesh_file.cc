#include <fstream>

#include "geometry/cells/curved_triangle.h"
#include "sample_mesh_files.h"
#include "support/random_numbers.h"

namespace fulmar::internal::mesh_samples
{
namespace
{
/// The largest distance of an element's nodes from the affine image of its unit lattice.
double lattice_miss(const MeshFile &file, const MeshElement &element)
{
  const unsigned int p = element.order;
  const auto at = [&](const unsigned int i) { return file.nodes[element.nodes.at(i)]; };
  const bool is_triangle = element.shape == ElementShape::triangle;
  double miss = 0;
  unsigned int index = 0;
  for (unsigned int k = 0; k <= (element.dimension() > 2 ? p : 0); ++k)
    for (unsigned int j = 0; j <= (element.dimension() > 1 ? p : 0); ++j)
      for (unsigned int i = 0; i <= p - (is_triangle ? j : 0); ++i)
      {
        dealii::Point<3> exact = at(0) + i * (at(1) - at(0));
        if (j > 0)
          exact += j * (at(p + 1) - at(0));
        if (k > 0)
          exact += k * (at((p + 1) * (p + 1)) - at(0));
        miss = std::max(miss, exact.distance(at(index++)));
      }
  return index == element.nodes.size() ? miss : 1;
}

void mesh_parallelogram(const ElementShape shape)
{
  const int loop = GmshWriter::polygon({{0, 0}, {2, 0}, {3, 1}, {1, 1}}, 1);
  const int surface = gmsh::model::geo::addPlaneSurface({loop});
  for (int line = 1; line <= 4; ++line)
    gmsh::model::geo::mesh::setTransfiniteCurve(line, 3);
  gmsh::model::geo::mesh::setTransfiniteSurface(surface);
  if (shape != ElementShape::triangle)
    gmsh::model::geo::mesh::setRecombine(2, surface);
  gmsh::vectorpair extruded;
  if (shape == ElementShape::hexahedron)
    gmsh::model::geo::extrude({{2, surface}}, 0, 0.5, 1, extruded, {2}, {}, true);
  gmsh::model::geo::synchronize();
  gmsh::model::mesh::generate(3);
}

std::vector<std::string> annulus_files()
{
  GmshWriter gmsh;
  GmshWriter::mesh_between({GmshWriter::circle({0, 0}, 3, 3), GmshWriter::circle({0, 0}, 1, 2)});
  GmshWriter::name_curves({1, 2, 3, 4}, 20, "far field");
  GmshWriter::name_curves({5, 6, 7, 8}, 10, "wall");
  gmsh::model::addPhysicalGroup(2, {1}, 1);
  gmsh::model::addPhysicalGroup(2, {1}, 2);
  gmsh::model::mesh::setOrder(2);
  return {gmsh.bytes(2.2, false), gmsh.bytes(2.2, true), gmsh.bytes(4.1, false),
          gmsh.bytes(4.1, true)};
}
} // namespace

TEST(MeshFile, OrdersTheNodesOfEveryKindInEveryFormat)
{
  for (const auto shape :
       {ElementShape::triangle, ElementShape::quadrilateral, ElementShape::hexahedron})
    for (const bool is_incomplete : {false, true})
      for (int order = 1; order <= 4; ++order)
      {
        GmshWriter gmsh;
        gmsh.set_option("Mesh.SecondOrderIncomplete", is_incomplete);
        gmsh.set_option("Mesh.SaveParametric", order == 3);
        mesh_parallelogram(shape);
        gmsh::model::mesh::setOrder(order);
        for (const double version : {2.2, 4.1})
          for (const bool is_binary : {false, true})
          {
            const MeshFile file = parse_mesh(gmsh.bytes(version, is_binary), "sample");
            SCOPED_TRACE(file.format + ", order " + std::to_string(order));
            EXPECT_EQ(file.cells.size(), shape == ElementShape::quadrilateral ? 4U : 8U);
            EXPECT_EQ(file.faces.size(), shape == ElementShape::hexahedron ? 24U : 8U);
            EXPECT_EQ(file.cells[0].shape, shape);
            EXPECT_EQ(file.cells[0].order, order);
            for (const auto &elements : {file.cells, file.faces})
              for (const MeshElement &element : elements)
                ASSERT_LT(lattice_miss(file, element), 1e-8);
          }
      }
}

TEST(MeshFile, ReadsSu2AsGmshWritesIt)
{
  for (const auto shape : {ElementShape::triangle, ElementShape::hexahedron})
  {
    GmshWriter gmsh;
    mesh_parallelogram(shape);
    const int dimension = shape == ElementShape::hexahedron ? 3 : 2;
    gmsh::model::addPhysicalGroup(dimension, {1});
    gmsh::model::setPhysicalName(dimension - 1, gmsh::model::addPhysicalGroup(dimension - 1, {1}),
                                 "base");
    const MeshFile file = parse_mesh(gmsh.bytes(4.1, false, "sample.su2"), "sample");
    EXPECT_EQ(file.cells.size(), 8U);
    EXPECT_EQ(file.names.at(file.faces.at(0).tag), "base");
    for (const MeshElement &cell : file.cells)
      EXPECT_LT(lattice_miss(file, cell), 1e-8);
  }
}

TEST(MeshFile, GivesOneMeshInAllFormatsThoughCellsAreInTwoGroups)
{
  const std::vector<std::string> files = annulus_files();
  const PlaneMesh expected = recovered(files.back());
  for (const std::string &bytes : files)
  {
    const PlaneMesh plane = recovered(bytes);
    EXPECT_EQ(plane.mesh.triangles.size(), expected.mesh.triangles.size());
    ASSERT_EQ(plane.boundaries.size(), 2U);
    EXPECT_EQ(plane.boundaries[0].label(), "\"wall\" (tag 10)");
    EXPECT_EQ(plane.boundaries[1].label(), "\"far field\" (tag 20)");
    EXPECT_NEAR(plane.holes.at(0).section.chord(), 2, 1e-12);
  }
}

TEST(MeshFile, ReadsTextAsEditorsSaveIt)
{
  for (const std::string &plain : {square_msh, square_su2})
  {
    std::string windows = "\xEF\xBB\xBF";
    std::string wide = "\xFF\xFE";
    std::string old_mac;
    for (const char letter : plain)
    {
      windows += letter == '\n' ? " \r\n\r\n" : letter == ' ' ? " \t" : std::string(1, letter);
      wide += {letter, '\0'};
      old_mac += letter == '\n' ? '\r' : letter;
    }
    for (const std::string &bytes : {windows, wide, old_mac, plain.substr(0, plain.size() - 1)})
    {
      EXPECT_EQ(recovered(bytes).mesh.vertices, recovered(plain).mesh.vertices);
      EXPECT_EQ(recovered(bytes).summary, recovered(plain).summary);
    }
  }
  const std::string fortran =
      with(with(square_su2, "0.5 0.5", "+2.5D-1 .5"), "NELEM= ", "NELEM = ");
  EXPECT_EQ(recovered(fortran + "FFD_NBOX= 1\n1 2 3\n").mesh.vertices[4], Point2(0.25, 0.5));
}

TEST(MeshFile, CleansNamesAndWarnsOfAWrongCount)
{
  const MeshFile file = parse_mesh(
      with(with(square_msh, "floor", "a\x1b[2Jfl\xFCgel"), "Names\n2", "Names\n3"), "sample");
  EXPECT_EQ(file.names.at(7), "a [2Jfl\u00fcgel");
  EXPECT_EQ(file.warnings.at(0),
            "sample: $PhysicalNames declares 3 names and lists 2. Those listed are used.");
}

TEST(MeshFile, NamesTheLineAndCauseOfAFault)
{
  EXPECT_TRUE(is_refused(" \n", "empty"));
  EXPECT_TRUE(is_refused("Point(1) = {0, 0, 0};", "not a mesh"));
  EXPECT_TRUE(is_refused(with(square_msh, "2.2", "4"), "line 2: the version"));
  EXPECT_TRUE(is_refused(with(square_msh, "20 1 0", "20 nan 0"), "line 12: a coordinate is NaN"));
  EXPECT_TRUE(is_refused(with(square_msh, "20 1 0", "20 1,5 0"), "line 12: expected a coordinate"));
  EXPECT_TRUE(is_refused(with(square_msh, "20 1 0", "10 1 0"), "node 10 is listed twice"));
  EXPECT_TRUE(is_refused(with(square_msh, "10 20 30", "10 20 31"),
                         "line 21: element 3 has the unknown node 31"));
  EXPECT_TRUE(is_refused(with(square_msh, "3 2 2", "3 31 2"), "unsupported type 31"));
  EXPECT_TRUE(is_refused(with(square_msh, "Elements\n4", "Elements\n3"), "more than its count"));
  EXPECT_TRUE(is_refused(with(square_msh, "Nodes\n5", "Nodes\n40000000"), "bytes follow"));
  EXPECT_TRUE(is_refused(with(square_su2, "NELEM= 4", "NELEM= 9999999999"), "limit is 5000000"));
  EXPECT_TRUE(is_refused(with(square_su2, "NELEM= 4", "NELEM= 3"), "line 7: expected a keyword"));
  EXPECT_TRUE(is_refused(with(square_su2, "5 1 2 4", "5 1 2 5"),
                         "line 5: element 1 has the unknown node 5"));
  EXPECT_TRUE(is_refused(with(square_su2, "0.5 0.5 4", "0.5 0.5 0.5"), "line 13"));
  EXPECT_TRUE(is_refused(with(square_su2, "0.5 0.5", "0.5 inf"), "finite"));
}

TEST(MeshFile, SaysThatEveryProperStartOfAFileIsTruncated)
{
  std::vector<std::string> files = annulus_files();
  files.push_back(square_su2);
  for (const std::string &bytes : files)
    for (std::size_t size = 20; size + 1 < bytes.size(); size += 1 + bytes.size() / 1500)
      ASSERT_TRUE(is_refused(bytes.substr(0, size), "truncated")) << size << " of " << bytes.size();
}

TEST(MeshFile, GivesAValidMeshOrAnInputErrorForDamagedFiles)
{
  tests::RandomNumbers random("damaged meshes");
  std::vector<std::string> files = annulus_files();
  files.push_back(square_su2);
  unsigned int n_refused = 0;
  for (unsigned int trial = 0; trial < 3000; ++trial)
  {
    std::string bytes = files[trial % files.size()];
    bytes[random.below(bytes.size())] =
        static_cast<char>(trial % 2 ? random.below(256) : '0' + random.below(10));
    try
    {
      for (const CurvedTriangle &cell : curved_triangles(recovered(bytes).mesh, geometry_degree))
        ASSERT_GT(cell.jacobian_lower_bound(), 0) << trial;
    }
    catch (const InputError &)
    {
      ++n_refused;
    }
  }
  EXPECT_GT(n_refused, 1000U);
}

TEST(MeshFile, RunsNoScriptAndOpensNoFolder)
{
  const tests::ScratchFolder folder;
  const std::string script = "Printf(\"ran\") > \"" + (folder.path / "ran").string() + "\";\n";
  std::ofstream(folder.path / "square.msh") << square_msh;
  std::ofstream(folder.path / "square.msh.opt") << script;
  std::ofstream(folder.path / "script.msh") << script;
  EXPECT_EQ(read_mesh_file(folder.path / "square.msh").cells.size(), 2U);
  for (const char *name : {"script.msh", "missing.msh", "."})
    EXPECT_THROW(read_mesh_file(folder.path / name), InputError);
  EXPECT_EQ(folder.names().count("ran"), 0U);
}
} // namespace fulmar::internal::mesh_samples
