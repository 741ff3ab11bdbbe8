#include "adaptation/tetrahedra/tetrahedral_remeshing.h"

#include "adaptation/tetrahedra/cell_shapes.h"
#include "adaptation/tetrahedra/shared_remeshing.h"
#include "fe/projection.h"
#include "parallel/exchange.h"
#include "support/metric_tetrahedra.h"

namespace fulmar::internal
{
TEST(SharedTetrahedraParallel, FitTheirMetricAcrossTheCuts)
{
  const auto target = [](const Point3 &x)
  {
    return (0.45 + 0.15 * x[1]) *
           (dealii::unit_symmetric_tensor<3>() - 0.6 * dyad(Vector3({0.6, 0, 0.8})));
  };
  TetrahedralMesh mesh =
      recover_tetrahedra(tests::ellipsoid_file(Vector3({0.6, 0.55, 0.6}), 2, 4)).mesh;
  const double volume = tests::curved_volume(mesh);
  const auto [first, end] = even_share(mesh.cells.size(), MPI_COMM_WORLD);
  mesh.cells =
      gather_everywhere(remesh_shares(*mesh.surface,
                                      tests::with_stretches(target, {mesh.cells.begin() + first,
                                                                     mesh.cells.begin() + end}),
                                      MPI_COMM_WORLD),
                        MPI_COMM_WORLD);
  EXPECT_TRUE(tests::is_sound(mesh));
  EXPECT_NEAR(tests::curved_volume(mesh), volume, 1e-4);
  EXPECT_GT(tests::unit_share(target, mesh), 0.85);
  EXPECT_EQ(mesh.cells.back().id + 1, mesh.cells.size());
}

TEST(TetrahedralRemeshingParallel, StretchesAlongALayerAndCarriesPolynomialsOver)
{
  const Vector3 normal = Vector3({1, 2, 2}) / 3;
  const auto field = [&](const Point3 &x) {
    return PointVector<5>{{std::pow(normal * x, 3), x[0] * x[1], 1, x[2], 0}};
  };
  TetrahedralRemeshing adaptor(tests::cube_mesh(2), 3, MPI_COMM_WORLD);
  Fields<3> fields{adaptor.uniform_space(3), {}};
  fields.vectors = {project<3>(*fields.space, field)};
  std::vector<CellError> errors;
  for (const SpaceCell<3> &cell : fields.space->cells())
  {
    CellError &error = errors.emplace_back();
    error.degree = 2;
    error.error = 1;
    const double *modes = fields.vectors[0].begin() + cell.offset;
    error.weights[0] = error.weights[1] = {{{modes, modes + cell.n_unknowns / 5}, 1, 1}};

    // The weight varies along the normal alone, so the cell should be thinner only there.
    const ShapeChange change = best_shape(error, cell, 2);
    const dealii::Tensor<2, 3> present =
        regular_jacobian({{cell.iterator->vertex(0), cell.iterator->vertex(1),
                           cell.iterator->vertex(2), cell.iterator->vertex(3)}});
    EXPECT_NEAR((normal * present * change.map).norm() / (normal * present).norm(), 0.5, 0.01);
    EXPECT_NEAR(change.gain, 0.125, 0.01);
  }

  RefinementOptions options;
  options.min_degree = options.max_degree = 3;
  options.min_unknowns = options.max_unknowns = 20 * 400;
  fields = adaptor.adapt(fields, adaptor.choose(*fields.space, errors, options));
  Vector difference = project<3>(*fields.space, field);
  difference -= fields.vectors[0];
  EXPECT_LT(difference.linfty_norm(), 1e-12);

  std::vector<double> thinness;
  for (const SpaceCell<3> &cell : fields.space->cells())
  {
    double across = 0;
    for (const auto &[a, b] : tetrahedron_edges)
      across = std::max(across,
                        std::abs(normal * (cell.iterator->vertex(a) - cell.iterator->vertex(b))));
    thinness.push_back(across / cell.iterator->diameter());
  }
  EXPECT_LT(fields.space->sum(thinness),
            0.5 * fields.space->mesh().triangulation->n_global_active_cells());
}
} // namespace fulmar::internal
