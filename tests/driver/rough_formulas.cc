#include "sample_run.h"

namespace fulmar
{
namespace
{
/// Uniform flow at Mach 0.5 through the unit square.
std::vector<std::string> in_square_duct(std::vector<std::string> changes)
{
  changes.insert(changes.begin(), {"Geometry/Domain=channel", "Geometry/Extent=0, 1",
                                   "Flow/Alpha=0", "Goal/Tolerance=1e-6"});
  return changes;
}

SampleRun wall_integral(const std::string &integrand)
{
  return SampleRun({"Flow/Mach=0.3", "Flow/Alpha=2", "Goal/Targets=boundary_integral",
                    "Goal/Tolerance=1e-3", "Goal/Boundary integrand=" + integrand});
}
} // namespace

// Both true values are the limits of runs to far tighter tolerances.
TEST(RoughFormulasParallel, GiveTheLoadBehindAStep)
{
  EXPECT_TRUE(wall_integral("x > 0.5 ? cp * ny : 0").meets("boundary_integral", 0.04308));
}

TEST(RoughFormulas, GiveThePressureOnANarrowPatch)
{
  EXPECT_TRUE(wall_integral("(y > 0 && abs(x - 0.3) < 0.005) ? cp / 0.01 : 0")
                  .meets("boundary_integral", -0.5017));
}

TEST(RoughFormulas, GiveTheMassOfSmallAndThinRegions)
{
  for (const auto &[integrand, mass] :
       {std::pair("(x - 0.47)^2 + (y - 0.52)^2 < 0.09 ? rho : 0", 0.09 * M_PI),
        {"(x - 0.31)^2 + (y - 0.62)^2 < 1e-8 ? 1e8 * rho : 0", M_PI},
        {"abs(y - 0.3 * x - 0.37) < 1e-4 ? 5000 * rho : 0", 1},
        {"1e6 * rho * exp(-1e6 * ((x - 0.31)^2 + (y - 0.62)^2))", M_PI}})
    EXPECT_TRUE(SampleRun(in_square_duct({"Goal/Targets=volume_integral", "Goal/Tolerance=1e-4",
                                          std::string("Goal/Volume integrand=") + integrand}))
                    .meets("volume_integral", mass))
        << integrand;
}

TEST(RoughFormulasParallel, GiveTheMassFlowOfANarrowJet)
{
  // A parallel shear flow is an exact solution.
  EXPECT_TRUE(
      SampleRun(in_square_duct({"Goal/Targets=mass_flow", "Goal/Tolerance=1e-4",
                                "Boundaries/State=1; abs(y - 0.37) < 0.005 ? 0.6 : 0.5; 0; p_inf"}))
          .meets("mass_flow", 0.501));
}

TEST(RoughFormulas, GiveAWallItsNarrowBump)
{
  const SampleRun run(in_square_duct({"Geometry/Floor=1e-5 * max(0, 1 - abs(x - 0.4032) / 1e-4)",
                                      "Goal/Max levels=1", "Goal/Targets=boundary_integral",
                                      "Goal/Boundary integrand=-1e9 * y * ny"}));
  EXPECT_NEAR(run["boundary_integral"].value, 1, 1e-6);
}

TEST(RoughFormulas, GiveNoBarWhereTheFlowPlacesAJump)
{
  const SampleRun run = wall_integral("cp < -0.4 ? 1 : 0");
  EXPECT_TRUE(run.claims_no_bar("boundary_integral", "depends on the flow"));
}

TEST(RoughFormulas, GiveNoBarForAnOutputThatIsZeroInAnyFlow)
{
  EXPECT_TRUE(wall_integral("x > 2 ? cp : 0").claims_no_bar("boundary_integral", "is zero"));
}
} // namespace fulmar
