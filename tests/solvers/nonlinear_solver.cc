#include "assemblers/residual.h"
#include "support/closeness.h"
#include "support/supersonic_vortex.h"

namespace fulmar::internal
{
using namespace tests;

TEST(ColdStart, ReachesThePotentialFlowRoundANaca0012)
{
  const ExternalFlow flow;
  const SolvedFlow solved = solve_naca0012(flow, uniform_degree(5));
  EXPECT_LE(solved.outcome.n_steps, 30u);
  EXPECT_LE(solved.system.residual_norm(assemble_residual(solved.system.discretization, solved.w)),
            1e-11);
  EXPECT_NEAR(solved.value(*flow.output("lift")), naca0012_lift, 1e-3);
  EXPECT_NEAR(solved.value(*flow.output("drag")), 0, 1e-4);
  EXPECT_NEAR(solved.value(*flow.output("moment")), naca0012_moment, 2e-4);
}

TEST(ColdStartParallel, GivesTheLiftOfOneRankFromAShareOfTheMatrix)
{
  const ExternalFlow flow;
  const SolvedFlow spread = solve_naca0012(flow, mixed_degrees(1, 2));
  const SolvedFlow whole = solve_naca0012(flow, mixed_degrees(1, 2), MPI_COMM_SELF);
  EXPECT_NEAR(spread.value(*flow.output("lift")), whole.value(*flow.output("lift")), 1e-9);

  namespace mpi = dealii::Utilities::MPI;
  const double own = spread.system.matrix().layout().n_gradients;
  const double all = whole.system.matrix().layout().n_gradients;
  const double fair_share = 1. / mpi::n_mpi_processes(MPI_COMM_WORLD);
  EXPECT_EQ(mpi::sum(own, MPI_COMM_WORLD), all);
  EXPECT_LT(own, 1.25 * fair_share * all);
  EXPECT_LT(spread.space->layout().n_coupling_points,
            1.25 * fair_share * whole.space->layout().n_coupling_points);
}

TEST(NonlinearSolver, FindsTheSameSolutionWithTheFluxMatrix)
{
  const SolvedFlow newton =
      supersonic_vortex::solve(2, uniform_degree(2), supersonic_vortex::problem("vijayasundaram"));
  LinearizedSystem<2> system(newton.system.discretization, Linearization::flux_matrix);
  Vector w = project<2>(*newton.space, supersonic_vortex::state);
  EXPECT_TRUE(solve_nonlinear(system, w, NonlinearControl()).converged);
  EXPECT_TRUE(are_close(w, newton.w, 1e-9));
}

TEST(NonlinearSolver, ReportsEachStepAndStopsAtItsLimit)
{
  const auto space = triangle_space(supersonic_vortex::mesh(2), uniform_degree(1));
  const EulerProblem<2> problem = supersonic_vortex::problem();
  LinearizedSystem<2> system({*space, problem}, Linearization::jacobian);
  Vector w = project<2>(*space, supersonic_vortex::state);

  std::vector<unsigned int> steps;
  NonlinearControl control;
  control.max_steps = 2;
  control.progress = [&](const NonlinearState &state) { steps.push_back(state.n_steps); };
  const NonlinearState state = solve_nonlinear(system, w, control);
  EXPECT_FALSE(state.converged);
  EXPECT_EQ(steps, (std::vector<unsigned int>{1, 2}));
  EXPECT_NEAR(state.residual / system.residual_norm(assemble_residual(system.discretization, w)), 1,
              1e-12);
}
} // namespace fulmar::internal
