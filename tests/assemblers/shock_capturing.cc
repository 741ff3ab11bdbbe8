#include "sample_problems.h"
#include "support/supersonic_vortex.h"

namespace fulmar::internal
{
namespace
{
EulerProblem<2> problem_with_viscosity(const std::string &name)
{
  EulerProblem<2> problem = ExternalFlow().problem();
  problem.shock_capturing = shock_capturings<2>().create(name);
  return problem;
}

/// Supersonic, with a steep rise in density and pressure.
Vector shocked_state(const Space &space)
{
  const auto front = [](const Point2 &x)
  {
    const double rise = 1 + 0.3 * std::tanh(4 * (x[0] + 0.3 * x[1]));
    return Gas<2>().state(rise, Point2(1.2 / rise, 0.2), 0.7 * rise);
  };
  return combination(project<2>(space, front), 1, random_vector(space, "roughness", 2e-3));
}

double sum_of_weighted_viscosity(const Discretization<2> &discretization, const Vector &w,
                                 const Vector &z)
{
  std::vector<double> parts;
  for (const WeightedViscosity &part : weighted_viscosity(discretization, w, z))
    parts.push_back(part.profile + part.rest);
  return discretization.space.sum(parts);
}
} // namespace

TEST(ShockProfilesParallel, AreConservativeAndHaveTheJacobianOfFiniteDifferences)
{
  for_sample_spaces(
      [](const Space &space)
      {
        EulerProblem<2> problem = problem_with_viscosity("residual");
        const Vector w = shocked_state(space);
        problem.shock_capturing =
            problem.shock_capturing->with_profiles(0.02)->held({space, problem}, w);
        ASSERT_NE(problem.shock_capturing, nullptr);
        EXPECT_EQ(problem.shock_capturing->held({space, problem}, w), nullptr);
        expect_jacobian({space, problem}, w);

        const Vector term = assemble_viscous_residual<2>({space, problem}, w);
        EXPECT_NEAR(term * constant_vector(space, {{1, 2, 3, 4}}), 0, 1e-10);
        const Vector z = random_vector(space, "z");
        EXPECT_NEAR(sum_of_weighted_viscosity({space, problem}, w, z), term * z, 1e-10);
      });
}

TEST(StrongShocksParallel, GetAConservativePenaltyWithTheJacobianOfFiniteDifferences)
{
  const auto space = triangle_space(ring_mesh(), mixed_degrees(1, 2));
  const auto state_with_ratio = [&](const double mach, const double ratio)
  {
    Vector w = constant_vector(*space, Gas<2>().state(1, Point2(mach, 0), 1 / 1.4));
    w.scale(space->cellwise_vector([&](const auto &cell)
                                   { return cell.iterator->center()[0] > 0 ? ratio : 1; }));
    return w;
  };
  EulerProblem<2> problem = problem_with_viscosity("residual");
  EXPECT_EQ(problem.shock_capturing->held({*space, problem}, state_with_ratio(1.5, 6)), nullptr);
  EXPECT_EQ(problem.shock_capturing->held({*space, problem}, state_with_ratio(5, 1.5)), nullptr);

  const Vector w = combination(state_with_ratio(5, 6), 1, random_vector(*space, "roughness", 1e-3));
  problem.shock_capturing = problem.shock_capturing->held({*space, problem}, w);
  ASSERT_NE(problem.shock_capturing, nullptr);
  EXPECT_EQ(problem.shock_capturing->held({*space, problem}, w), nullptr);
  expect_jacobian({*space, problem}, w);
  const Vector term = assemble_viscous_residual<2>({*space, problem}, w);
  EXPECT_GT(term * w, 1);
  EXPECT_NEAR(term * constant_vector(*space, {{1, 2, 3, 4}}), 0, 1e-9);
}

TEST(PressureBarrier, ActsInAnExpansionAndHasTheJacobianOfFiniteDifferences)
{
  // The sensor is blind to a flow that expands everywhere.
  const auto space = triangle_space(ring_mesh(), uniform_degree(3));
  const auto troughs = [](const Point2 &x)
  { return Gas<2>().state(1, Point2(3, 0) + 0.1 * x, 1 + 0.8 * std::sin(4 * x[1])); };
  const EulerProblem<2> problem = problem_with_viscosity("residual");
  const Vector w = project<2>(*space, troughs);
  EXPECT_GT(assemble_viscous_residual<2>({*space, problem}, w).linfty_norm(), 1e-4);
  expect_jacobian({*space, problem}, w);
}

TEST(ResidualViscosityParallel, HasTheJacobianOfFiniteDifferences)
{
  for_sample_spaces(
      [](const Space &space)
      {
        EulerProblem<2> problem = problem_with_viscosity("residual");
        const Vector w = shocked_state(space);
        EXPECT_GT(assemble_viscous_residual<2>({space, problem}, w).linfty_norm(), 1e-3);
        expect_jacobian({space, problem}, w);

        const double dissipation = assemble_viscous_residual<2>({space, problem}, w) * w;
        problem.shock_capturing =
            problem.shock_capturing->reinforced(std::vector(space.cells().size(), true));
        EXPECT_GT(assemble_viscous_residual<2>({space, problem}, w) * w, dissipation);
        expect_jacobian({space, problem}, w);
      });
}

TEST(ViscosityParallel, IsThePartOfTheResidualThatItAddsAndIsConservativeAndDissipative)
{
  const auto space = triangle_space(ring_mesh(), mixed_degrees(1, 2));
  // The lift of these dense states would leave a vacuum in the far field's vortex.
  EulerProblem<2> inviscid = problem_with_viscosity("none");
  inviscid.lift = nullptr;
  Vector w = shocked_state(*space);
  w += space->cellwise_vector([](const auto &cell)
                              { return cell.iterator->center()[1] > 0 ? 0.02 : 0; });
  for (const char *name : {"residual", "jump"})
  {
    // The jump indicator has the dimension of a density squared.
    w *= 4;
    EulerProblem<2> problem = inviscid;
    problem.shock_capturing = shock_capturings<2>().create(name);
    if (const auto held = problem.shock_capturing->held({*space, problem}, w))
      problem.shock_capturing = held;
    EXPECT_EQ(problem.shock_capturing->held({*space, problem}, w), nullptr);
    const Vector term = assemble_viscous_residual<2>({*space, problem}, w);
    EXPECT_TRUE(are_close(assemble_residual<2>({*space, problem}, w),
                          combination(assemble_residual<2>({*space, inviscid}, w), 1, term), 1e-10))
        << name;
    EXPECT_NEAR(term * constant_vector(*space, {{1, 2, 3, 4}}), 0, 1e-10) << name;
    EXPECT_GT(term * w, 1e-2) << name;
    const Vector z = random_vector(*space, "z");
    EXPECT_NEAR(sum_of_weighted_viscosity({*space, problem}, w, z), term * z, 1e-10) << name;
  }
}

TEST(ResidualViscosity, IsExactlyZeroInSlowFlowAndInResolvedSupersonicFlow)
{
  const EulerProblem<2> problem = problem_with_viscosity("residual");
  const auto space = triangle_space(ring_mesh({1, 1.384, 1.5, 4, 16}), uniform_degree(4));
  const Vector slow = combination(constant_vector(*space, ExternalFlow().free_stream().state()), 1,
                                  random_vector(*space, "roughness", 2e-3));
  for (const Vector &w : {slow, project<2>(*space, supersonic_vortex::state)})
    EXPECT_EQ(assemble_viscous_residual<2>({*space, problem}, w).linfty_norm(), 0);
}
} // namespace fulmar::internal
