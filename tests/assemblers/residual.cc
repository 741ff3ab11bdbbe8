#include "sample_problems.h"

namespace fulmar::internal
{
TEST(ResidualParallel, VanishesForAFreeStream)
{
  for_sample_flows(
      [](const Space &space, ExternalFlow flow)
      {
        flow.has_vortex = false;
        EulerProblem<2> problem = flow.problem();
        problem.boundaries[wall_id] = problem.boundaries[far_field_id];
        const Vector w = constant_vector(space, flow.free_stream().state());
        EXPECT_TRUE(
            are_close(assemble_residual<2>({space, problem}, w), space.make_vector(), 1e-12));
      });
}

TEST(ResidualParallel, OfAClosedVesselSumsToTheForceOnIt)
{
  for_sample_flows(
      [](const Space &space, const ExternalFlow &flow)
      {
        EulerProblem<2> problem = flow.problem();
        problem.boundaries[far_field_id] = problem.boundaries[wall_id];
        const Vector w = rough_state(space);
        const Vector residual = assemble_residual<2>({space, problem}, w);
        EXPECT_NEAR(residual * constant_vector(space, {{1, 0, 0, 0}}), 0, 1e-12);
        EXPECT_NEAR(residual * constant_vector(space, {{0, 0, 0, 1}}), 0, 1e-12);

        OutputContext<2> definition;
        double force = 0;
        for (const auto wall : {wall_id, far_field_id})
        {
          definition.body = {wall};
          force += definition.free_stream.dynamic_pressure() *
                   evaluate_functional<2>({space, problem},
                                          *functionals<2>().create("lift", definition), w);
        }
        EXPECT_GT(std::abs(force), 0.1);
        EXPECT_NEAR(residual * constant_vector(space, {{0, 0, 1, 0}}), force, 1e-12);
      });
}

TEST(ResidualParallel, OfOneCellIsItsPartOfTheWhole)
{
  for_sample_spaces(
      [](const Space &space)
      {
        EulerProblem<2> problem = ExternalFlow().problem();
        problem.shock_capturing = shock_capturings<2>().create("residual");
        const Discretization<2> discretization{space, problem};
        const Vector w = rough_state(space);
        const Vector whole = assemble_residual(discretization, w);
        Vector parts = random_vector(space, "to be overwritten");
        const GhostValues ghosts(w);
        const ResidualWorkers<2> local(discretization, w);
        for (const Space::Cell &cell : space.cells())
          local.local_residual(cell, w.begin() + cell.offset, parts.begin() + cell.offset);
        EXPECT_TRUE(are_close(parts, whole, 1e-13));
      });
}

TEST(Residual, IsNanInACellOfNegativePressure)
{
  const auto space = triangle_space(ring_mesh(), uniform_degree(1));
  ExternalFlow flow;
  flow.has_vortex = false;
  const EulerProblem<2> problem = flow.problem();
  Vector w = rough_state(*space);
  const Space::Cell &cell = space->cells()[5];
  std::fill_n(w.begin() + cell.offset + cell.n_unknowns * 3 / 4, cell.n_unknowns / 4, 0.);

  const Vector residual = assemble_residual<2>({*space, problem}, w);
  EXPECT_TRUE(std::isnan(residual.local_element(cell.offset)));
  EXPECT_TRUE(std::isfinite(residual.local_element(space->cells()[40].offset)));
}

TEST(AssemblyParallel, AgreesWithOneRank)
{
  const EulerProblem<2> problem = ExternalFlow().problem();
  const auto fingerprint = [&](const SpacePointer &space)
  {
    const Vector w = rough_state(*space);
    const Vector x = random_vector(*space, "x");
    const Vector y = random_vector(*space, "y");
    EulerMatrix<2> matrix(space->layout());
    assemble_matrix<2>({*space, problem}, w, Linearization::jacobian, matrix);
    const double form = y * matrix_product(matrix, x);
    EXPECT_NEAR(x * matrix_product(matrix, y, true), form, 1e-10);
    return std::array{form, assemble_residual<2>({*space, problem}, w) * y,
                      boundary_lift<2>({*space, problem}, w)};
  };
  const auto degrees = mixed_degrees(0, 3);
  EXPECT_TRUE(are_close(fingerprint(triangle_space(ring_mesh(), degrees)),
                        fingerprint(triangle_space(ring_mesh(), degrees, MPI_COMM_SELF)), 1e-10));
  EXPECT_TRUE(are_close(fingerprint(quadrilateral_space(degrees)),
                        fingerprint(quadrilateral_space(degrees, MPI_COMM_SELF)), 1e-10));
}
} // namespace fulmar::internal
