#include "sample_problems.h"
#include "support/forest_spaces.h"

namespace fulmar::internal
{
namespace
{
/// Partly supersonic and oblique to all axes, with a front and with jumps at every face.
template <int dim>
Vector rough_box_state(const HpSpace<dim> &space)
{
  const auto smooth = [](const dealii::Point<dim> &x)
  {
    Direction<dim> velocity;
    for (int d = 0; d < dim; ++d)
      velocity[d] = 0.9 / (d + 1) + 0.3 * std::sin(2 * x[(d + 1) % dim]);
    const double rise = 1 + 0.2 * std::tanh(4 * (x[0] - x[dim - 1]));
    return Gas<dim>().state(rise, velocity, 0.7 * rise);
  };
  return combination(project<dim>(space, smooth), 1, random_vector(space, "roughness", 1e-3));
}

template <int dim>
EulerProblem<dim> closed_box(const std::string &flux = "roe", const std::string &wall = "mirror")
{
  EulerProblem<dim> problem;
  problem.flux = numerical_fluxes<dim>().create(flux, problem.gas);
  problem.boundaries[0] = walls<dim>().create(wall, problem.gas, problem.flux);
  return problem;
}

/// What is left of the residual's sum over all cells is the flux through the boundary.
template <int dim>
void expect_conservation()
{
  const auto space = bent_box_space<dim>(mixed_degrees<dim>(0, 3));
  const Vector w = rough_box_state(*space);
  for (const std::string &flux : plugin_names(numerical_fluxes<dim>()))
  {
    EulerProblem<dim> problem = closed_box<dim>(flux);
    problem.shock_capturing = shock_capturings<dim>().create("residual");
    const Vector residual = assemble_residual<dim>({*space, problem}, w);
    EXPECT_GT(residual.linfty_norm(), 1e-2);

    State<dim> outflow{};
    std::vector<State<dim>> states;
    for (const SpaceFace<dim> &face : space->faces())
      if (face.at_boundary())
      {
        evaluate_trace(*space, face, 0, w, states);
        for (unsigned int q = 0; q < states.size(); ++q)
          add(outflow, face.points[q].weight,
              problem.boundaries[0]->flux(states[q], boundary_point(face.points[q], 0)));
      }
    for (unsigned int c = 0; c < dim + 2; ++c)
    {
      State<dim> unit{};
      unit[c] = 1;
      EXPECT_NEAR(residual * constant_vector(*space, unit), space->sum({outflow[c]}), 1e-13)
          << flux << ", component " << c;
    }
  }
}

template <int dim>
void expect_free_stream()
{
  const auto space = bent_box_space<dim>(mixed_degrees<dim>(0, 4));
  EulerProblem<dim> problem = closed_box<dim>();
  Direction<dim> velocity;
  std::iota(&velocity[0], &velocity[0] + dim, 1);
  const State<dim> state = problem.gas.state(1, 0.2 * velocity, 1);
  problem.boundaries[0] = std::make_shared<FarField<dim>>(problem.gas, state);
  EXPECT_LT(assemble_residual<dim>({*space, problem}, constant_vector(*space, state)).linfty_norm(),
            1e-12);
}
} // namespace

TEST(ForestResidualParallel, IsConservativeAcrossHangingFaces)
{
  expect_conservation<2>();
  expect_conservation<3>();
}

TEST(ForestResidualParallel, VanishesForAFreeStreamInCurvedCells)
{
  expect_free_stream<2>();
  expect_free_stream<3>();
}

TEST(HexahedraParallel, HaveTheJacobianOfFiniteDifferences)
{
  const auto space = bent_box_space<3>(mixed_degrees<3>(0, 3), 2);
  const Vector w = rough_box_state(*space);
  for (const std::string &flux : plugin_names(numerical_fluxes<3>()))
    for (const std::string &wall : plugin_names(walls<3>()))
    {
      SCOPED_TRACE(testing::Message() << flux << ", " << wall);
      expect_jacobian<3>({*space, closed_box<3>(flux, wall)}, w);
    }

  EulerProblem<3> problem = closed_box<3>();
  problem.boundaries[0] = std::make_shared<FarField<3>>(problem.gas, FreeStream<3>().state());
  problem.shock_capturing = shock_capturings<3>().create("residual");
  EXPECT_GT(assemble_viscous_residual<3>({*space, problem}, w).linfty_norm(), 1e-4);
  expect_jacobian<3>({*space, problem}, w);
}

TEST(HexahedraParallel, AssembleAsOnOneRank)
{
  const EulerProblem<3> problem = closed_box<3>();
  const auto fingerprint = [&](const MPI_Comm communicator)
  {
    const auto space = bent_box_space<3>(mixed_degrees<3>(0, 2), 3, 0, communicator);
    const Vector w = rough_box_state(*space);
    const Vector x = random_vector(*space, "x");
    EulerMatrix<3> matrix(space->layout());
    assemble_matrix<3>({*space, problem}, w, Linearization::jacobian, matrix);
    const Vector residual = assemble_residual<3>({*space, problem}, w);
    return std::array{residual * x, residual * matrix_product(matrix, x),
                      residual * matrix_product(matrix, x, true)};
  };
  EXPECT_TRUE(are_close(fingerprint(MPI_COMM_WORLD), fingerprint(MPI_COMM_SELF), 1e-10));
}
} // namespace fulmar::internal
