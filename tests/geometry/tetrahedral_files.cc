#include "geometry/readers/element_kinds.h"
#include "sample_mesh_files.h"
#include "support/random_numbers.h"
#include "support/tetrahedral_meshes.h"

namespace fulmar::internal
{
namespace
{
std::string tetrahedral_refusal(const MeshFile &file)
{
  try
  {
    return "Accepted as " + recover_tetrahedra(file).summary;
  }
  catch (const InputError &error)
  {
    return error.what();
  }
}

std::size_t n_corners_of(const Surface &surface)
{
  std::set<unsigned int> corners;
  for (const Facet &facet : surface.facets())
    for (unsigned int i = 0; i < 3; ++i)
      if (facet.is_corner[i])
        corners.insert(facet.vertices[i]);
  return corners.size();
}

/// The largest distance of the facets with an id from the sphere of a radius.
double miss_of_sphere(const Surface &surface, const unsigned int id, const double radius)
{
  double largest = 0;
  for (const Facet &facet : surface.facets())
    for (const Point2 &unit :
         {Point2(0.1, 0), Point2(0.3, 0.3), Point2(0.08, 0.26), Point2(0, 0.5)})
      if (facet.boundary_id == id)
        largest = std::max(largest, std::abs(facet.evaluate(unit).value.norm() - radius));
  return largest;
}
} // namespace

TEST(ElementKinds, HaveTheNodesOfGmshsOwn)
{
  const GmshSession session;
  for (const int type : {4, 11, 29, 30, 137, 32, 6, 13, 90, 91, 18, 111, 112, 7, 14, 118, 119, 19})
  {
    std::string name;
    std::array<int, 4> facts{};
    std::vector<double> x;
    gmsh::model::mesh::getElementProperties(type, name, facts[0], facts[1], facts[2], x, facts[3]);
    const ElementKind &kind = *gmsh_element_kind(type);
    EXPECT_EQ(kind.order, facts[1]) << name;
    ASSERT_EQ(kind.listed.size(), facts[2]) << name;
    for (std::size_t k = 0; kind.shape == ElementShape::tetrahedron && k < x.size(); ++k)
      EXPECT_NEAR(kind.listed[k / 3][k % 3], kind.order * x[k], 1e-12) << name;
  }
}

TEST(TetrahedralFile, FollowsASphereBetterWithEachOrder)
{
  const std::array<double, 4> misses = {{1e-3, 1e-3, 5e-4, 5e-5}};
  for (int order = 1; order <= 4; ++order)
  {
    mesh_samples::GmshWriter gmsh;
    gmsh::vectorpair left;
    std::vector<gmsh::vectorpair> origins;
    gmsh::model::occ::cut({{3, gmsh::model::occ::addBox(-2, -2, -2, 4, 4, 4)}},
                          {{3, gmsh::model::occ::addSphere(0, 0, 0, 0.5)}}, left, origins);
    gmsh::model::occ::synchronize();
    gmsh::model::addPhysicalGroup(3, {left[0].second});
    gmsh.set_option("Mesh.MeshSizeFromCurvature", 14);
    gmsh.set_option("Mesh.MeshSizeMax", 2);
    gmsh::model::mesh::generate(3);
    gmsh::model::mesh::setOrder(order);
    const TetrahedralFile read = recover_tetrahedra(parse_mesh(gmsh.bytes(), "sample"));
    SCOPED_TRACE(read.summary);
    ASSERT_EQ(read.n_holes, 1U);
    EXPECT_LT(miss_of_sphere(*read.mesh.surface, 1, 0.5), misses[order - 1]);
    EXPECT_EQ(n_corners_of(*read.mesh.surface), 8U);
    EXPECT_NEAR(tests::curved_volume(read.mesh), 64 - dealii::numbers::PI / 6,
                3 * misses[order - 1]);
  }
}

TEST(TetrahedralFile, RecoversASmoothSurfaceToHighOrder)
{
  const auto miss = [](const int n)
  {
    const MeshFile file = tests::ellipsoid_file(Vector3({0.5, 0.5, 0.5}), n, 1);
    return miss_of_sphere(*recover_tetrahedra(file).mesh.surface, 6, 0.5);
  };
  EXPECT_LT(miss(6), miss(3) / 8);
}

TEST(TetrahedralFile, KeepsASlightRampBetweenFlatFacets)
{
  const auto ramp = [](const Point3 &x)
  { return Point3(x[0], x[1], x[2] + 0.05 * std::max(x[0], 0.) * (1 - x[2])); };
  const TetrahedralMesh mesh = recover_tetrahedra(tests::grid_file(3, 0, ramp)).mesh;
  EXPECT_TRUE(tests::is_sound(mesh));
  EXPECT_EQ(n_corners_of(*mesh.surface), 10U);
  EXPECT_NEAR(tests::curved_volume(mesh), 8 - 0.1, 1e-12);
}

TEST(TetrahedralFile, SplitsOtherCellsSoThatTheyFit)
{
  // A cube of two prisms, with a pyramid on one side and a tetrahedron on top.
  const std::vector<Point3> points = {{0, 0, 0},     {1, 0, 0},    {1, 1, 0}, {0, 1, 0},
                                      {0, 0, 1},     {1, 0, 1},    {1, 1, 1}, {0, 1, 1},
                                      {2, 0.5, 0.5}, {0.2, 0.2, 2}};
  const std::vector<std::pair<int, std::vector<int>>> cells = {{13, {0, 3, 1, 4, 7, 5}},
                                                               {13, {1, 2, 3, 5, 6, 7}},
                                                               {14, {1, 2, 6, 5, 8}},
                                                               {10, {4, 5, 7, 9}}};
  tests::RandomNumbers random;
  for (unsigned int trial = 0; trial < 40; ++trial)
  {
    std::vector<int> order = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (unsigned int k = 1; k < order.size(); ++k)
      std::swap(order[k], order[random.below(k + 1)]);
    std::ostringstream text;
    text << "NDIME= 3\nNELEM= 4";
    for (const auto &[type, nodes] : cells)
    {
      text << '\n' << type;
      for (const int node : nodes)
        text << ' ' << std::find(order.begin(), order.end(), node) - order.begin();
    }
    text << "\nNPOIN= 10\n";
    for (const int node : order)
      text << points[node] << '\n';
    const TetrahedralMesh mesh =
        recover_tetrahedra(parse_mesh(text.str() + "NMARK= 0\n", "x")).mesh;
    EXPECT_EQ(mesh.cells.size(), 9U);
    double volume = 0;
    for (const LooseTetrahedron &cell : mesh.cells)
      volume += dealii::determinant(straight_jacobian(cell.vertices)) / 6;
    EXPECT_NEAR(volume, 1.5, 1e-14);
  }
}

TEST(TetrahedralFile, NamesCellsThatDoNotFit)
{
  const auto refusal_of = [](const std::string &second)
  {
    return tetrahedral_refusal(parse_mesh(
        "NDIME= 3\nNELEM= 2\n10 0 1 2 3\n10 " + second +
            "\nNPOIN= 7\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n0.1 0.1 0.5\n1 1 0\n1 1 1\nNMARK= 0\n",
        "x"));
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "2 tetrahedra", refusal_of("1 2 3 6"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "overlaps its neighbour", refusal_of("0 1 2 4"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "line 4: element 1", refusal_of("0 1 2 5"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "is not joined", refusal_of("1 2 5 6"));
}

TEST(CurvedTetrahedron, BoundsItsJacobianFromBelowAndInvertsItsMap)
{
  tests::RandomNumbers random;
  unsigned int n_folded = 0;
  for (unsigned int trial = 0; trial < 60; ++trial)
  {
    CurvedTetrahedron cell{{{{0, 0, 0}, {2, 0, 0}, {0.3, 1, 0}, {0, 0.2, 1}}}, 2 + trial % 4};
    const BernsteinBasis<3> &basis = BernsteinBasis<3>::of_degree(cell.degree);
    for (unsigned int k = 0; k < basis.size(); ++k)
      cell.bends.push_back(0.005 * trial * Vector3({random(), random(), random()}));
    const double bound = cell.jacobian_lower_bound();
    double least = HUGE_VAL;
    const BernsteinBasis<3> &lattice = BernsteinBasis<3>::of_degree(9);
    for (unsigned int k = 0; k < lattice.size(); ++k)
    {
      const Point3 unit = lattice.lattice_point(k);
      least = std::min(least, dealii::determinant(cell.jacobian(unit)) / 2);
      if (bound > 0.5)
      {
        EXPECT_LT(cell.unit_point(cell.map(unit)).distance(unit), 1e-12);
      }
    }
    EXPECT_LE(bound, least + 1e-12);
    EXPECT_GT(bound, least - 0.02 * trial - 1e-12);
    n_folded += least < 0;
  }
  EXPECT_GT(n_folded, 5U);
}
} // namespace fulmar::internal
