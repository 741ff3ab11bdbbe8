#include "fe/orthonormal_basis.h"
#include "fe/quadrature.h"
#include "fe/tetrahedral_part.h"
#include "parallel/exchange.h"
#include "space_checks.h"
#include "support/random_numbers.h"
#include "support/tetrahedral_meshes.h"

namespace fulmar::internal
{
namespace
{
/// Its cells list their vertices in any order, and have degrees from `lowest` to 4.
HpSpace<3> shuffled_space(TetrahedralMesh mesh, const unsigned int lowest)
{
  RandomNumbers random;
  for (LooseTetrahedron &cell : mesh.cells)
    for (unsigned int n_turns = random.below(3); n_turns > 0; --n_turns)
    {
      std::rotate(cell.names.begin() + 1, cell.names.begin() + 2, cell.names.end());
      std::rotate(cell.vertices.begin() + 1, cell.vertices.begin() + 2, cell.vertices.end());
      std::rotate(cell.faces.begin() + 1, cell.faces.begin() + 2, cell.faces.end());
      const auto old = cell.edges;
      cell.edges = {{old[1], old[2], old[0], old[5], old[3], old[4]}};
    }
  const auto [first, end] = even_share(mesh.cells.size(), MPI_COMM_WORLD);
  const TetrahedralPart part(*mesh.surface, {mesh.cells.begin() + first, mesh.cells.begin() + end},
                             MPI_COMM_WORLD);
  return {part.mapped, orthonormal_family<3>(5), [&](const auto &cell) {
            return lowest + cell->id().get_coarse_cell_id() % (5 - lowest);
          }};
}
} // namespace

TEST(ExactQuadrature, IntegratesMonomialsOnTheTetrahedron)
{
  for (unsigned int degree = 0; degree <= 17; ++degree)
  {
    const auto rule = exact_quadrature<3>(dealii::ReferenceCells::Tetrahedron, degree);
    EXPECT_GT(*std::min_element(rule.get_weights().begin(), rule.get_weights().end()), 0);
    for (unsigned int a = 0; a <= degree; ++a)
      for (unsigned int b = 0; a + b <= degree; ++b)
      {
        const unsigned int c = degree - a - b;
        double sum = 0;
        for (unsigned int q = 0; q < rule.size(); ++q)
          sum += rule.weight(q) * std::pow(rule.point(q)[0], a) * std::pow(rule.point(q)[1], b) *
                 std::pow(rule.point(q)[2], c);
        EXPECT_NEAR(sum * std::tgamma(degree + 4) /
                        (std::tgamma(a + 1) * std::tgamma(b + 1) * std::tgamma(c + 1)),
                    1, 1e-12)
            << degree;
      }
  }
}

TEST(OrthonormalBasis, IsSoOnTheTetrahedron)
{
  constexpr unsigned int degree = 6;
  constexpr unsigned int n = n_simplex_modes<3>(degree);
  const auto rule = exact_quadrature<3>(dealii::ReferenceCells::Tetrahedron, 2 * degree);
  std::vector<std::array<double, n>> values(rule.size());
  for (unsigned int q = 0; q < rule.size(); ++q)
    orthonormal_values(degree, rule.point(q), values[q].data());
  for (unsigned int i = 0; i < n; ++i)
    for (unsigned int j = 0; j <= i; ++j)
    {
      double product = 0;
      for (unsigned int q = 0; q < rule.size(); ++q)
        product += rule.weight(q) * values[q][i] * values[q][j];
      EXPECT_NEAR(product, i == j ? 1 : 0, 1e-12);
    }

  const Point3 point(0.2, 0.3, 0.1);
  const Vector3 step({1e-6, -2e-6, 3e-6});
  std::array<Vector3, n> gradients;
  orthonormal_gradients(degree, point, gradients.data());
  orthonormal_values(degree, point + step, values[0].data());
  orthonormal_values(degree, point - step, values[1].data());
  orthonormal_values(degree, 1e9 * point, values[2].data());
  orthonormal_leading_terms(degree, point, values[3].data());
  for (unsigned int i = 0; i < n; ++i)
    EXPECT_NEAR(gradients[i] * step, (values[0][i] - values[1][i]) / 2, 1e-11);
  for (unsigned int i = n_simplex_modes<3>(degree - 1); i < n; ++i)
    EXPECT_NEAR(values[2][i] / 1e54, values[3][i], 1e-5);
}

TEST(TetrahedralSpaceParallel, HasTheSamePointsOnBothSidesOfEachFace)
{
  const HpSpace<3> space = shuffled_space(cube_mesh(), 1);
  expect_traces_at_face_points(space, 1e-13);
  expect_closed_cells(space);
  expect_one_visit_each(space);
  for (const SpaceFace<3> &face : space.faces())
    if (face.at_boundary())
    {
      EXPECT_NEAR(face.points[0].normal[face.boundary_id / 2], face.boundary_id % 2 * 2. - 1,
                  1e-14);
    }
}

TEST(TetrahedralSpaceParallel, KeepsAFreeStreamOnCurvedCells)
{
  const TetrahedralMesh mesh =
      recover_tetrahedra(ellipsoid_file(Vector3({0.4, 0.3, 0.35}), 1, 6)).mesh;
  const HpSpace<3> space = shuffled_space(mesh, 0);
  EXPECT_NEAR(measure(space), curved_volume(mesh), 1e-6);
  expect_traces_at_face_points(shuffled_space(mesh, 4), 1e-12);

  // The integral of each shape function's gradient is that of its flux through the faces.
  const std::unique_ptr<const HpSpace<3>> enriched = space.enriched();
  for (const HpSpace<3> *one : {&space, enriched.get()})
    for (const SpaceCell<3> &cell : one->cells())
      for (unsigned int i = 0; i < cell.tables->values.n_functions; ++i)
      {
        Vector3 sum;
        for (unsigned int r = 0; r < 3 * cell.points.size(); ++r)
          sum += cell.tables->gradients(r, i) * cell.points[r / 3].metric[r % 3];
        for (const FaceSide &side : cell.faces)
        {
          const SpaceFace<3> &face = one->faces()[side.face];
          for (unsigned int q = 0; q < face.points.size(); ++q)
            sum -= side.sign() * (*face.traces[side.side])(q, i) * face.points[q].weight *
                   face.points[q].normal;
        }
        ASSERT_LT(sum.norm(), 1e-12) << cell.degree;
      }
}
} // namespace fulmar::internal
