#include "adaptation/triangles/metric_remeshing.h"

#include <gtest/gtest.h>

#include "adaptation/simplices/point_locator.h"
#include "geometry/generation/first_mesh.h"
#include "geometry/sections/naca_section.h"
#include "support/spaces.h"

namespace fulmar::internal
{
TEST(MetricRemeshingParallel, MeetsThePlanAndCarriesAPolynomialOver)
{
  const auto quadratic = [](const Point2 &x) {
    return PointVector<4>{{1, x[0], x[0] * x[1], x[1] * x[1]}};
  };
  MetricRemeshing adaptor(tests::straightened(tests::ring_mesh()), orthonormal_family(5),
                          MPI_COMM_WORLD);
  Fields<2> fields{adaptor.uniform_space(2), {}};
  fields.vectors = {project<2>(*fields.space, quadratic)};
  const auto before = adaptor.clone();

  constexpr double size = 0.2;
  RefinementPlan<2> plan;
  plan.cells.assign(fields.space->cells().size(), {size * dealii::unit_symmetric_tensor<2>(), 3});
  const Fields<2> adapted = adaptor.adapt(fields, plan);

  // The ring between two regular polygons of 12 sides has the area 9.
  const double n_cells = adapted.space->mesh().triangulation->n_global_active_cells();
  EXPECT_NEAR(n_cells * size * size * std::sqrt(3.) / 4, 9, 1);
  EXPECT_EQ(adapted.space->dof_handler().n_dofs(), 40 * n_cells);
  EXPECT_LT(tests::l2_error(*adapted.space, adapted.vectors[0], quadratic), 1e-11);
  EXPECT_EQ(before->uniform_space(2)->dof_handler().n_dofs(), fields.space->dof_handler().n_dofs());
}

TEST(PointLocator, DoesNotJumpAcrossAThinTrailingEdge)
{
  const TriangleMesh mesh = first_mesh(naca_section("naca0006"), {0.25, 0}, 20);
  const auto triangles = curved_triangles(mesh, geometry_degree);
  const PointLocator<2> locator(triangles);
  unsigned int guess = 0;
  for (const Point2 &point : {Point2(0.999, 1e-4), Point2(0.999, -1e-4), Point2(0.999, 1e-4)})
  {
    const PointLocator<2>::Location location = locator.locate(point, guess);
    guess = location.cell;
    EXPECT_LT(triangles[guess].map(location.unit_point).distance(point), 1e-12);
  }
}
} // namespace fulmar::internal
