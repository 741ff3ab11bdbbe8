#include <fulmar/physics/differentiated.h>

#include "sample_problems.h"

namespace fulmar::internal
{
TEST(JacobianParallel, MatchesFiniteDifferencesOfTheResidual)
{
  for_sample_flows(
      [](const Space &space, const ExternalFlow &flow)
      {
        const EulerProblem<2> problem = flow.problem();
        expect_jacobian({space, problem}, rough_state(space));
      });
}

TEST(FluxMatrixParallel, TimesTheStateIsTheResidualLessTheInflow)
{
  for_sample_flows(
      [](const Space &space, ExternalFlow flow)
      {
        flow.has_vortex = false;
        EulerProblem<2> problem = flow.problem();
        const Vector w = rough_state(space);
        EulerMatrix<2> matrix(space.layout());
        assemble_matrix<2>({space, problem}, w, Linearization::flux_matrix, matrix);
        const Vector residual = assemble_residual<2>({space, problem}, w);

        // The inflow is linear in the outer state, so it is its own derivative in that direction.
        const auto outer = [&](const auto & /*point*/) { return flow.free_stream().state(); };
        problem.boundaries[far_field_id] = std::make_shared<FarField<2>>(problem.gas, outer, outer);
        const Vector inflow = assemble_lift_sensitivity<2>({space, problem}, w);
        EXPECT_GT(inflow.linfty_norm(), 0.1);
        EXPECT_TRUE(are_close(matrix_product(matrix, w), combination(residual, -1, inflow), 1e-12));
      });
}

TEST(MassMatrixParallel, IsAddedCellByCell)
{
  for_sample_spaces(
      [](const Space &space)
      {
        const EulerProblem<2> problem = ExternalFlow().problem();
        const Vector w = rough_state(space);
        std::vector<double> factors;
        std::vector<double> weighted_volumes;
        for (const Space::Cell &cell : space.cells())
        {
          factors.push_back(1 + cell.index % 7);
          weighted_volumes.push_back(factors.back() * cell.volume);
        }

        const Vector unit = constant_vector(space, {{0.5, 0.5, 0.5, 0.5}});
        Vector mass_of_unit = space.make_vector();
        add_mass_product(space, factors, unit, mass_of_unit);
        EXPECT_NEAR(unit * mass_of_unit, space.sum(weighted_volumes), 1e-12);

        const Vector x = random_vector(space, "x");
        EulerMatrix<2> matrix(space.layout());
        assemble_matrix<2>({space, problem}, w, Linearization::jacobian, matrix);
        Vector expected = matrix_product(matrix, x);
        add_mass_product(space, factors, x, expected);
        assemble_matrix<2>({space, problem}, w, Linearization::jacobian, matrix, factors);
        EXPECT_TRUE(are_close(matrix_product(matrix, x), expected, 1e-12));
      });
}

TEST(FunctionalDerivativeParallel, MatchesFiniteDifferences)
{
  for_sample_flows(
      [](const Space &space, const ExternalFlow &flow)
      {
        const EulerProblem<2> problem = flow.problem();
        const Discretization<2> discretization{space, problem};
        const Vector w = rough_state(space);
        const Vector direction = random_vector(space, "direction");
        for (const std::string &name : plugin_names(functionals<2>()))
        {
          const auto functional = flow.output(name);
          const auto value = [&](const double step) {
            return evaluate_functional(discretization, *functional,
                                       combination(w, step, direction));
          };
          const Vector derivative = assemble_functional_derivative(discretization, *functional, w,
                                                                   Linearization::jacobian);
          EXPECT_NEAR(derivative * direction, (value(1e-6) - value(-1e-6)) / 2e-6, 1e-7) << name;
        }
      });
}

TEST(SourceTermParallel, HasTheJacobianOfFiniteDifferencesAndItsTranspose)
{
  for_sample_spaces(
      [](const Space &space)
      {
        EulerProblem<2> problem = ExternalFlow().problem();
        problem.source = make_source_term<2>(
            [](const auto &w, const Point2 &x) -> std::decay_t<decltype(w)> {
              return {{w[3] * x[0], w[1] * w[2], 0.1 * w[0], sqrt(w[0]) * x[1]}};
            });
        const Vector w = rough_state(space);
        expect_jacobian({space, problem}, w);

        EulerMatrix<2> matrix(space.layout());
        assemble_matrix<2>({space, problem}, w, Linearization::jacobian, matrix);
        const Vector u = random_vector(space, "u");
        const Vector v = random_vector(space, "v");
        EXPECT_NEAR(matrix_product(matrix, u) * v, matrix_product(matrix, v, true) * u, 1e-8);
      });
}
} // namespace fulmar::internal
