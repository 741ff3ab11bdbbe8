#include "support/plugin_names.h"
#include "support/supersonic_vortex.h"

namespace fulmar::internal
{
using namespace tests;

namespace
{
/// Of the L2 error, between two meshes.
double vortex_order(const unsigned int degree, const EulerProblem<2> &problem)
{
  const auto error = [&](const unsigned int n)
  {
    const SolvedFlow flow = supersonic_vortex::solve(n, uniform_degree(degree), problem);
    return l2_error(*flow.space, flow.w, supersonic_vortex::state);
  };
  return std::log2(error(6) / error(12));
}
} // namespace

TEST(SupersonicVortex, ConvergesAtOneOrderAboveTheDegree)
{
  for (unsigned int degree = 1; degree <= 4; ++degree)
  {
    const double order = vortex_order(degree, supersonic_vortex::problem());
    RecordProperty("order_at_degree_" + std::to_string(degree), std::to_string(order));
    EXPECT_GT(order, degree + 0.8);
  }
}

// Half an order above the degree is what theory promises for any monotone flux.
TEST(SupersonicVortex, ConvergesWithEveryFluxAndWall)
{
  for (const std::string &flux : plugin_names(numerical_fluxes<2>()))
    for (const std::string &wall : plugin_names(walls<2>()))
      EXPECT_GT(vortex_order(1, supersonic_vortex::problem(flux, wall)), 1.5)
          << flux << ", " << wall;
}

TEST(SupersonicVortex, HasTheKnownForceOnItsOuterWall)
{
  constexpr double force_of_whole_pressure = 3.934863274;
  const double known = force_of_whole_pressure - supersonic_vortex::outer_radius / 1.4;
  EXPECT_NEAR(supersonic_vortex::exact_outer_force(), known, 1e-9);
  const SolvedFlow flow = supersonic_vortex::solve(2, uniform_degree(5));
  EXPECT_NEAR(flow.value(*supersonic_vortex::outer_force()), known, 1e-8);
}
} // namespace fulmar::internal
