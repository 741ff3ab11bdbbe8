#include "estimation/error_sums.h"
#include "support/closeness.h"
#include "support/supersonic_vortex.h"

namespace fulmar::internal
{
using namespace tests;

namespace
{
Estimate<2> estimate_of(SolvedFlow &flow, const Functional<2> &functional,
                        const Reconstruction reconstruction)
{
  return Estimator<2>(flow.system.discretization, flow.w, Linearization::jacobian, reconstruction)
      .estimate(functional, flow.adjoint(functional));
}

void expect_bounded_estimates(SolvedFlow flow, const Functional<2> &functional)
{
  for (const auto reconstruction : {Reconstruction::local, Reconstruction::global})
  {
    SCOPED_TRACE(reconstruction == Reconstruction::local ? "local" : "global");
    const Estimate<2> estimate = estimate_of(flow, functional, reconstruction);
    EXPECT_GT(std::abs(estimate.eta_I), 0);
    EXPECT_LE(std::abs(estimate.eta_I), estimate.eta_II);

    std::vector<double> errors;
    std::vector<double> bounds;
    for (const CellEstimate<2> &cell : estimate.cells)
    {
      errors.push_back(cell.signed_error());
      bounds.push_back(cell.bound);
    }
    EXPECT_NEAR(flow.space->sum(errors), estimate.eta_I, 1e-12 * estimate.eta_II);
    EXPECT_NEAR(flow.space->sum(bounds), estimate.eta_II, 1e-12 * estimate.eta_II);
  }
}

double bar_of(const Estimate<2> &estimate, const MPI_Comm communicator = MPI_COMM_WORLD)
{
  const ErrorBar bar = error_bar(
      sum_errors(estimate, std::vector(estimate.cells.size(), Regularity::smooth), communicator));
  return bar.discretization + bar.geometry + bar.algebraic;
}
} // namespace

TEST(EstimatorParallel, BoundsTheSignedEstimateOnTheVortex)
{
  expect_bounded_estimates(supersonic_vortex::solve(2, mixed_degrees(1, 3)),
                           *supersonic_vortex::outer_force());
}

TEST(Estimator, BoundsTheSignedEstimateOnAnAirfoil)
{
  const ExternalFlow flow;
  expect_bounded_estimates(solve_naca0012(flow, uniform_degree(1)), *flow.output("drag"));
}

TEST(EstimatorParallel, IsTheSameWithTheCoarseFactorsOfTheStatesOwnSpace)
{
  const ExternalFlow external;
  SolvedFlow flow = solve_naca0012(external, uniform_degree(2));
  const auto lift = external.output("lift");
  const Vector z = flow.adjoint(*lift);
  const auto estimate_with = [&](const LinearizedSystem<2> *own_system)
  {
    EstimatorControl control;
    control.reduction = 1e-8;
    Estimator<2> estimator(flow.system.discretization, flow.w, Linearization::jacobian,
                           Reconstruction::global, control, own_system);
    const double error = estimator.estimate(*lift, z).eta_I;
    return std::pair(error, estimator.n_iterations());
  };
  const auto [error, n_iterations] = estimate_with(nullptr);
  const auto [shared_error, shared_iterations] = estimate_with(&flow.system);
  EXPECT_NEAR(shared_error / error, 1, 1e-4);
  EXPECT_LT(shared_iterations, 1.3 * n_iterations);
}

TEST(Estimator, CorrectsMostOfTheErrorOfTheVortexForce)
{
  const auto force = supersonic_vortex::outer_force();
  for (unsigned int degree = 1; degree <= 3; ++degree)
  {
    SCOPED_TRACE(testing::Message() << "degree " << degree);
    SolvedFlow flow = supersonic_vortex::solve(3, uniform_degree(degree));
    const Estimate<2> estimate = estimate_of(flow, *force, Reconstruction::global);
    EXPECT_NEAR(estimate.value, flow.value(*force), 1e-14);

    const double error = supersonic_vortex::exact_outer_force() - estimate.value;
    RecordProperty("effectivity_at_degree_" + std::to_string(degree),
                   std::to_string(estimate.correction / error));
    EXPECT_LT(std::abs(error - estimate.correction), std::abs(error) / 10);
    EXPECT_LT(std::abs(error - estimate.correction), bar_of(estimate));
  }
}

TEST(Estimator, BringsTheLiftOfAnAirfoilCloserAndWithinItsBar)
{
  const ExternalFlow flow;
  SolvedFlow solved = solve_naca0012(flow, uniform_degree(1));
  const Estimate<2> estimate = estimate_of(solved, *flow.output("lift"), Reconstruction::global);
  const double remainder = std::abs(estimate.value + estimate.correction - naca0012_lift);
  EXPECT_LT(remainder, std::abs(estimate.value - naca0012_lift) / 2);
  EXPECT_LT(remainder, bar_of(estimate));
}

TEST(Estimator, MeasuresTheErrorThatAnUnfinishedSolveLeaves)
{
  const auto force = supersonic_vortex::outer_force();
  SolvedFlow flow = supersonic_vortex::solve(2, uniform_degree(2));
  const double converged = flow.value(*force);
  flow.w.add(1e-6, random_vector(*flow.space, "unfinished"));
  const Estimate<2> estimate = estimate_of(flow, *force, Reconstruction::global);
  EXPECT_NEAR(estimate.algebraic_error / std::abs(estimate.value - converged), 1, 1e-2);
}

// Local problems are solved alike on any partition, which an inexact global solve is not.
TEST(EstimatorParallel, AgreesWithOneRank)
{
  const auto estimates = [](const MPI_Comm communicator)
  {
    SolvedFlow flow(triangle_space(supersonic_vortex::mesh(2), mixed_degrees(1, 3), communicator),
                    supersonic_vortex::problem(), supersonic_vortex::state);
    const Estimate<2> estimate =
        estimate_of(flow, *supersonic_vortex::outer_force(), Reconstruction::local);

    return std::array{estimate.value, estimate.eta_I, estimate.eta_II,
                      bar_of(estimate, communicator)};
  };
  EXPECT_TRUE(are_close(estimates(MPI_COMM_WORLD), estimates(MPI_COMM_SELF), 1e-9));
}
} // namespace fulmar::internal
