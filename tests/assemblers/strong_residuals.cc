#include "assemblers/strong_residuals.h"

#include "sample_problems.h"

namespace fulmar::internal
{
namespace
{
/// Integrates residuals_of(cell) against each shape function.
template <typename ResidualsOf>
Vector weak_form(const Space &space, const ResidualsOf &residuals_of)
{
  Vector result = space.make_vector();
  for (const Space::Cell &cell : space.cells())
  {
    PointResiduals<2> residuals = residuals_of(cell);
    State<2> *next = residuals.data();
    const auto integrate = [&](const auto &points, const ShapeTable &table)
    {
      for (unsigned int q = 0; q < points.size(); ++q)
        next[q] = scaled(points[q].weight, next[q]);
      table.integrate(next, result.begin() + cell.offset);
      next += points.size();
    };
    integrate(cell.points, cell.tables->values);
    for (const FaceSide &side : cell.faces)
      integrate(space.faces()[side.face].points, *space.faces()[side.face].traces[side.side]);
    EXPECT_EQ(next, residuals.data() + residuals.size());
  }
  return result;
}

void expect_weak_primal_residual(const Space &space, const Vector &w, const double tolerance)
{
  const EulerProblem<2> problem = ExternalFlow().problem();
  Vector weak = assemble_residual<2>({space, problem}, w);
  weak *= -1;
  const StrongResiduals<2> strong({space, problem}, w);
  const GhostValues ghosts(w);
  EXPECT_TRUE(are_close(weak_form(space, [&](const auto &cell) { return strong.primal(cell); }),
                        weak, tolerance));
}

/// With one velocity in each cell the flux is a polynomial, and integration by parts is exact.
Vector with_cellwise_velocity(const Space &space, Vector w)
{
  for (const Space::Cell &cell : space.cells())
  {
    const Direction<2> velocity = Gas<2>::velocity(cell_mean(cell, w));
    const unsigned int n_modes = cell.n_unknowns / 4;
    double *modes = w.begin() + cell.offset;
    for (unsigned int d = 0; d < 2; ++d)
      for (unsigned int i = 0; i < n_modes; ++i)
        modes[(1 + d) * n_modes + i] = velocity[d] * modes[i];
  }
  return w;
}
} // namespace

TEST(StrongResidualsParallel, PrimalIsTheWeakOneWhereQuadratureIsExact)
{
  for (const auto &space : {triangle_space(straightened(ring_mesh()), mixed_degrees(0, 4)),
                            quadrilateral_space(mixed_degrees(0, 3))})
    expect_weak_primal_residual(*space, with_cellwise_velocity(*space, rough_state(*space)), 1e-12);
}

TEST(StrongResidualsParallel, PrimalIsCloseToTheWeakOneForASmoothStateOnCurvedCells)
{
  const auto space = triangle_space(ring_mesh(), uniform_degree(8));
  const auto smooth = [](const Point2 &x)
  { return Gas<2>().state(1 + 0.1 * x[0], Point2(0.3 * x[1], 0.2 * x[0] * x[1]), 1 - 0.1 * x[1]); };
  expect_weak_primal_residual(*space, project<2>(*space, smooth), 1e-9);
}

// The vortex is left out, since its coupling through the lift has no pointwise form.
TEST(StrongResidualsParallel, AdjointIsTheWeakOne)
{
  for_sample_flows(
      [](const Space &space, ExternalFlow flow)
      {
        flow.has_vortex = false;
        const EulerProblem<2> problem = flow.problem();
        const Discretization<2> discretization{space, problem};
        const auto moment = flow.output("moment");
        const Vector w = rough_state(space);
        const Vector z = random_vector(space, "adjoint");
        for (const auto linearization : {Linearization::jacobian, Linearization::flux_matrix})
        {
          EulerMatrix<2> matrix(space.layout());
          assemble_matrix(discretization, w, linearization, matrix);
          Vector weak = assemble_functional_derivative(discretization, *moment, w, linearization);
          weak -= matrix_product(matrix, z, true);

          const StrongResiduals<2> strong(discretization, w);
          const GhostValues state_ghosts(w);
          const GhostValues adjoint_ghosts(z);
          const auto of_cell = [&](const auto &cell)
          { return strong.adjoint(cell, *moment, z, linearization); };
          EXPECT_TRUE(are_close(weak_form(space, of_cell), weak, 1e-11));
        }
      });
}

TEST(StrongResiduals, HaveTheNormsOfAConstantOnATriangle)
{
  const auto space = triangle_space(straightened(ring_mesh()), uniform_degree(2));
  const Space::Cell &cell = space->cells().front();
  const Vector2 a = cell.iterator->vertex(1) - cell.iterator->vertex(0);
  const Vector2 b = cell.iterator->vertex(2) - cell.iterator->vertex(0);
  const State<2> constant{{1, 2, 3, 4}};
  std::vector<State<2>> values;
  evaluate_everywhere(*space, cell, constant_vector(*space, constant).begin() + cell.offset,
                      values);

  const auto norms = volume_and_boundary_norms(*space, cell, values);
  EXPECT_TRUE(are_close(norms[0], scaled(std::sqrt(cross(a, b) / 2), constant), 1e-13));
  EXPECT_TRUE(are_close(norms[1], scaled(std::sqrt(a.norm() + b.norm() + (a - b).norm()), constant),
                        1e-13));
}
} // namespace fulmar::internal
