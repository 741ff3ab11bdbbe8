#include "algebra/linear_solver.h"

#include "random_system.h"

namespace fulmar::internal
{
class Gmres : public BothWays
{
protected:
  Gmres()
  {
    for (double &weight : weights)
      weight = std::pow(10, weight);
  }

  LinearResult solve(const LinearTolerance &tolerance)
  {
    const Vector b = system.dense_product(solution, transposed);
    return LinearSolver<4>(system.matrix).solve(x, b, weights, transposed, tolerance);
  }

  double weighted_residual() const
  {
    Vector error = x;
    error -= solution;
    Vector residual = system.dense_product(error, transposed);
    residual.scale(weights);
    return residual.l2_norm();
  }

  RandomSystem system{grid_graph(5)};
  const Vector solution = system.random_vector();
  Vector x = system.random_vector();
  Vector weights = system.random_vector();
};
INSTANTIATE_TEST_SUITE_P(, Gmres, testing::Bool(), way_name);

TEST_P(Gmres, FindsTheSolution)
{
  LinearTolerance tolerance;
  tolerance.absolute = 1e-11;
  EXPECT_TRUE(solve(tolerance).converged);
  EXPECT_TRUE(are_close(x, solution, 1e-10));
}

TEST_P(Gmres, FindsTheSolutionWithARankOneTerm)
{
  system.add_rank_one_term();
  LinearTolerance tolerance;
  tolerance.absolute = 1e-11;
  EXPECT_TRUE(solve(tolerance).converged);
  EXPECT_TRUE(are_close(x, solution, 1e-10));
}

TEST_P(Gmres, FindsTheSolutionWhereSinglePrecisionCannot)
{
  // These weights are zero as floats.
  weights *= 1e-60;
  LinearTolerance tolerance;
  tolerance.absolute = 1e-71;
  EXPECT_TRUE(solve(tolerance).converged);
  EXPECT_TRUE(are_close(x, solution, 1e-10));
}

TEST_P(Gmres, ReportsTheTrueWeightedResiduals)
{
  const double initial = weighted_residual();
  LinearTolerance tolerance;
  tolerance.reduction = 1e-4;
  const LinearResult result = solve(tolerance);
  EXPECT_NEAR(result.initial_residual / initial, 1, 1e-12);
  EXPECT_NEAR(result.residual / weighted_residual(), 1, 1e-6);
  EXPECT_LE(result.residual, 1e-4 * initial);
}

TEST_P(Gmres, KeepsItsProgressWhenItRunsOutOfIterations)
{
  LinearTolerance tolerance;
  tolerance.reduction = 1e-13;
  tolerance.max_iterations = 2;
  const LinearResult result = solve(tolerance);
  EXPECT_FALSE(result.converged);
  EXPECT_EQ(result.n_iterations, 2u);
  EXPECT_LT(weighted_residual(), result.initial_residual / 2);
}
} // namespace fulmar::internal
