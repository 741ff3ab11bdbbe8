#include "assemblers/residual.h"
#include "support/solved_flow.h"

namespace fulmar::internal
{
using namespace tests;

TEST(AdjointParallel, WeighsASourceAsTheFunctionalWeighsItsResponse)
{
  const ExternalFlow flow;
  SolvedFlow solved = solve_naca0012(flow, uniform_degree(1));
  const Vector source = random_vector(*solved.space, "source", 1e-3);
  Vector response = solved.space->make_vector();
  LinearTolerance tolerance;
  tolerance.reduction = 1e-11;
  ASSERT_TRUE(solved.system.solve(response, source, tolerance).converged);

  for (const char *name : {"lift", "drag", "moment"})
  {
    const auto functional = flow.output(name);
    const Vector derivative = assemble_functional_derivative(
        solved.system.discretization, *functional, solved.w, Linearization::jacobian);
    EXPECT_NEAR(solved.adjoint(*functional) * source / (derivative * response), 1, 1e-7) << name;
  }
}

TEST(Adjoint, PredictsWhatAChangeOfIncidenceDoesToConvergedSolutions)
{
  const ExternalFlow flow;
  const auto lift = flow.output("lift");
  SolvedFlow solved = solve_naca0012(flow, uniform_degree(1));
  const Vector z = solved.adjoint(*lift);

  double predicted = 0;
  double actual = 0;
  for (const double sign : {1., -1.})
  {
    ExternalFlow turned = flow;
    turned.alpha_degrees += sign * 1e-4;
    const EulerProblem<2> problem = turned.problem();
    predicted -= sign * (z * assemble_residual<2>({*solved.space, problem}, solved.w));
    actual += sign * solve_naca0012(turned, uniform_degree(1)).value(*lift);
  }
  EXPECT_NEAR(predicted / actual, 1, 1e-6);
}
} // namespace fulmar::internal
