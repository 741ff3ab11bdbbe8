#include "sample_mesh_files.h"

namespace fulmar::internal::mesh_samples
{
namespace
{
/// One cell of some order on the unit lattice, numbered as SU2 does, with a marker on its first
/// side.
std::string su2_lattice_cell(const int vtk_type, const int order, const int type_offset = 0)
{
  const bool is_solid = vtk_type == 12;
  std::ostringstream points;
  std::string nodes;
  std::string face;
  int n = 0;
  for (int k = 0; k <= (is_solid ? order : 0); ++k)
    for (int j = 0; j <= order; ++j)
      for (int i = 0; i <= order - (vtk_type == 5 ? j : 0); ++i, ++n)
      {
        points << i << ' ' << j << ' ' << k << '\n';
        nodes += " " + std::to_string(n);
        face += (is_solid ? k : j) == 0 ? " " + std::to_string(n) : "";
      }
  const int raised = 100 * (order - 1);
  return std::string("NDIME= ") + (is_solid ? "3" : "2") + "\nNELEM= 1\n" +
         std::to_string(vtk_type + raised + type_offset) + nodes +
         " 0\nNPOIN= " + std::to_string(n) + "\n" + points.str() +
         "NMARK= 1\nMARKER_TAG= base\nMARKER_ELEMS= 1\n" +
         std::to_string((is_solid ? 9 : 3) + raised) + face + "\n";
}

const std::string square_points = "0 0 0\n1 0 1\n1 1 2\n0 1 3\n0.5 0.5 4\n";

/// The square, with a text after x and y of each point.
std::string square_with_z(const std::string &z)
{
  std::string points;
  for (const char *point : {"0 0 ", "1 0 ", "1 1 ", "0 1 ", "0.5 0.5 "})
    points += point + z + "\n";
  return with(square_su2, square_points, points);
}
} // namespace

TEST(MeshDialects, ReadsTheAngleOffsetOfSu2WhereverItStands)
{
  EXPECT_EQ(parse_mesh(square_su2, "sample").angle_offset, 0);
  for (const std::string &bytes :
       {with(square_su2, "NELEM", "AOA_OFFSET= -2.5\nAOS_OFFSET= 0\nNELEM"),
        "AOA_OFFSET=-2.5\n" + square_su2, square_su2 + "FFD_NBOX= 1\n1 2 3\nAOA_OFFSET = -2.5\n"})
  {
    const MeshFile file = parse_mesh(bytes, "sample");
    EXPECT_EQ(file.angle_offset, -2.5);
    EXPECT_TRUE(file.warnings.empty());
  }
  EXPECT_EQ(parse_mesh("AOS_OFFSET= 3\n" + square_su2, "sample").warnings.at(0),
            "sample, line 1: the sideslip AOS_OFFSET= 3 is not applied.");
  EXPECT_TRUE(
      is_refused("AOA_OFFSET= 1\nAOA_OFFSET= 2\n" + square_su2, "line 2: AOA_OFFSET= comes"));
  EXPECT_TRUE(is_refused("AOA_OFFSET= 2,5\n" + square_su2, "line 1: expected an angle"));
  EXPECT_TRUE(is_refused("AOA_OFFSET= nan\n" + square_su2, "at most 360 degrees"));
}

TEST(MeshDialects, FindsThePeriodicTagsInEveryFormatOfGmsh)
{
  for (const bool has_groups : {false, true})
  {
    GmshWriter gmsh;
    gmsh::model::geo::addPlaneSurface({GmshWriter::polygon({{0, 0}, {2, 0}, {2, 1}, {0, 1}}, 0.5)});
    gmsh::model::geo::synchronize();
    gmsh::model::mesh::setPeriodic(1, {3}, {1}, {1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1});
    gmsh::model::mesh::generate(2);
    for (int line = 1; line <= 4 && has_groups; ++line)
      GmshWriter::name_curves({line}, 10 * line, "side " + std::to_string(line));
    if (has_groups)
      gmsh::model::addPhysicalGroup(2, {1}, 1);
    for (const double version : {2.2, 4.1})
      for (const bool is_binary : {false, true})
      {
        const MeshFile file = parse_mesh(gmsh.bytes(version, is_binary), "sample");
        EXPECT_EQ(file.periodic_tags, (has_groups ? std::set{10, 30} : std::set{1, 3}))
            << file.format;
        EXPECT_TRUE(file.warnings.empty()) << file.warnings[0];
      }
  }
  const MeshFile damaged = parse_mesh(square_msh + "$Periodic\n1\nx\n$EndPeriodic\n", "sample");
  EXPECT_EQ(damaged.cells.size(), 2U);
  EXPECT_EQ(damaged.warnings.size(), 1U);
  EXPECT_TRUE(is_refused(with(square_su2, "floor", "SEND_RECEIVE"), "periodic or partitioned"));
}

TEST(MeshDialects, ReadsSu2WithATitleOrAThirdCoordinate)
{
  const PlaneMesh expected = recovered(square_su2);
  for (const std::string &bytes :
       {"Square, made at Re = 3e6\n2024 12 24\n# second draft\n" + square_su2,
        with(square_su2, "NPOIN", "The points\nNPOIN"), square_with_z("0.000e+00"),
        square_with_z("-0.0 7"), square_with_z("0.25"),
        with(square_with_z("0.0"), "NDIME= 2", "NDIME= 3"),
        with(square_with_z("0.0"), "1 1 0.0", "1 1 1e-17"),
        with(square_su2, "0.5 0.5 4", "0.5 0.5 4.000e+00")})
  {
    EXPECT_EQ(recovered(bytes).mesh.vertices, expected.mesh.vertices) << bytes;
    EXPECT_EQ(recovered(bytes).summary, expected.summary);
  }
  const std::string warped = with(square_with_z("0.0"), "1 1 0.0", "1 1 0.1");
  EXPECT_TRUE(is_refused(warped, "line 11: the points' third numbers"));
  EXPECT_TRUE(is_refused(with(warped, "NDIME= 2", "NDIME= 3"), "constant z"));
  EXPECT_TRUE(is_refused(square_su2 + "IZONE= 2\n" + square_su2, "several zones"));
  EXPECT_TRUE(is_refused(with(square_su2, "3 0 1\n", "5 0 1 2\n"), "has dimension 2"));
  EXPECT_TRUE(is_refused(square_su2 + "3 1 2\n", "line 18: expected a keyword"));
}

TEST(MeshDialects, ReadsTheNodesOfHighOrderSu2ElementsRowByRow)
{
  for (const int vtk_type : {5, 9, 12})
    for (int order = 2; order <= 4; ++order)
      for (const int solution_degree : {0, 30000})
      {
        const std::string bytes = su2_lattice_cell(vtk_type, order, solution_degree);
        const MeshFile file = parse_mesh(bytes, "sample");
        for (const MeshElement &element : {file.cells.at(0), file.faces.at(0)})
        {
          EXPECT_EQ(element.order, order);
          for (unsigned int i = 0; i < element.nodes.size(); ++i)
            ASSERT_EQ(element.nodes[i], i) << bytes;
        }
        EXPECT_EQ(file.cells[0].nodes.size(), file.nodes.size());
        if (vtk_type != 12)
        {
          EXPECT_EQ(recovered(bytes).boundaries.at(0).label(), "\"base\" (tag 1)");
        }
      }
  EXPECT_TRUE(is_refused(su2_lattice_cell(5, 5), "unsupported type 405"));
}
} // namespace fulmar::internal::mesh_samples
