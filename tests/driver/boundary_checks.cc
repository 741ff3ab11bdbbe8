#include "sample_meshes.h"
#include "sample_run.h"

namespace fulmar
{
namespace
{
/// The front half of a cylinder of unit diameter, in a circle.
SampleGrid cylinder_front(const double outer_radius)
{
  return {16, 8,
          [=](const unsigned int i, const unsigned int j)
          {
            const double radius = 0.5 * std::pow(2 * outer_radius, j / 8.);
            return Point2(-radius * std::sin(i * M_PI / 16), radius * std::cos(i * M_PI / 16));
          },
          named_sides({{"wall", "outlet", "farfield", "outlet"}})};
}

/// The NACA0012 in a square of walls, an inlet and an outlet.
SampleGrid tunnel()
{
  SampleGrid grid = naca0012_grid("airfoil");
  grid.n_across = 5;
  grid.place = [inner = grid.place](const unsigned int i, const unsigned int j)
  {
    const Point2 ray(std::cos(i * M_PI / 24), std::sin(i * M_PI / 24));
    return j < 5 ? inner(i, j)
                 : Point2(0.5, 0) + 3 * ray / std::max(std::abs(ray[0]), std::abs(ray[1]));
  };
  grid.marker = [](const Point2 &middle, const unsigned int side)
  {
    return side == 0                     ? "airfoil"
           : std::abs(middle[1]) > 2.999 ? "walls"
           : middle[0] < 0               ? "inlet"
                                         : "outlet";
  };
  return grid;
}

/// Supersonic flow into a duct that widens by half.
SampleRun diffuser(const std::string &outlet_pressure)
{
  return SampleRun({"Geometry/Domain=channel", "Geometry/Extent=-0.2, 1.7",
                    "Geometry/Ceiling=0.08 * (1.25 - 0.25 * cos(pi * max(0, min(1, x / 1.5))))",
                    "Flow/Mach=1.5", "Flow/Alpha=0", "Goal/Targets=boundary_integral",
                    "Goal/Output boundaries=outlet", "Goal/Boundary integrand=p / p_inf / 0.12",
                    "Goal/Tolerance=1e-3", "Boundaries/Outlet pressure=" + outlet_pressure});
}
} // namespace

TEST(BoundaryGuessesParallel, TakeAClosedBodyForAWallWhateverItsName)
{
  const tests::ScratchFolder folder;
  const SampleRun run({on_grid(folder, naca0012_grid("symmetric_airfoil")), "Goal/Tolerance=1e-3"});
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_TRUE(run.warns("closed body"));
}

TEST(BoundaryGuesses, CallAPeriodicBoundaryPeriodic)
{
  const tests::ScratchFolder folder;
  const std::string mesh =
      on_grid(folder, unit_square({{"periodic_1", "outlet", "periodic_2", "inlet"}}));
  EXPECT_TRUE(mentions(SampleRun({mesh, "Goal/Targets=mass_flow"}).log, "(tag 1): periodic"));
  EXPECT_TRUE(mentions(refusal({mesh, "Geometry/Span=1"}), "Only a plane domain"));
}

TEST(BoundaryChecks, RefuseAStreamWithNoWayInOrOut)
{
  const tests::ScratchFolder folder;
  EXPECT_TRUE(mentions(refusal({on_grid(folder, unit_square({{"wall", "wall", "wall", "inlet"}}))}),
                       "no way out"));
  EXPECT_TRUE(
      mentions(refusal({on_grid(folder, unit_square({{"wall", "inlet", "wall", "outlet"}}))}),
               "does not enter"));
}

TEST(BoundaryChecks, SayThatTunnelWallsUndoTheAngle)
{
  const tests::ScratchFolder folder;
  const SampleRun run({on_grid(folder, tunnel()), "Flow/Mach=0.3", "Flow/Alpha=4"});
  EXPECT_TRUE(run.claims_no_bar("lift", "Turn the body"));

  const SampleRun along({on_grid(folder, tunnel()), "Flow/Mach=0.3", "Flow/Alpha=0"});
  EXPECT_TRUE(along.meets("lift", 0));
  EXPECT_FALSE(along["lift"].d_alpha);
}

TEST(OutletPressure, HoldsAShockInADiffuser)
{
  const SampleRun run = diffuser("2.5 * p_inf");
  EXPECT_TRUE(run.meets("boundary_integral", 2.5));
  EXPECT_FALSE(run.warns("no effect"));
}

TEST(OutletPressure, WarnsWhereSupersonicFlowIgnoresIt)
{
  EXPECT_TRUE(diffuser("0.1 * p_inf").warns("Boundaries/Outlet pressure has no effect"));
}

TEST(OutletPressure, IsRefusedInPascals)
{
  const std::string message = refusal({"Geometry/Domain=channel", "Flow/Alpha=0",
                                       "Goal/Targets=mass_flow", "Boundaries/Outlet pressure=9e4"});
  EXPECT_TRUE(mentions(message, "total pressure"));
  EXPECT_TRUE(mentions(message, "pascals"));
}

TEST(FlowAuditParallel, FindsABowShockThatDoesNotFit)
{
  const tests::ScratchFolder folder;
  const auto run_within = [&](const double radius)
  {
    return SampleRun({on_grid(folder, cylinder_front(radius)), "Flow/Mach=2", "Flow/Alpha=0",
                      "Goal/Targets=drag", "Goal/Tolerance=1e-2"});
  };
  EXPECT_TRUE(run_within(0.8).claims_no_bar("drag", "does not fit"));
  const SampleRun wide = run_within(3.5);
  EXPECT_EQ(wide.result.status, Status::converged) << wide.log;
}

TEST(FlowAudit, FindsFlowThatEntersAnOutlet)
{
  const tests::ScratchFolder folder;
  const SampleRun run(
      {on_grid(folder, unit_square({{"outlet_below", "outlet", "farfield", "inlet"}})),
       "Flow/Alpha=10", "Goal/Targets=mass_flow"});
  EXPECT_TRUE(run.claims_no_bar("mass_flow", "enters through the outlet"));
}

TEST(FlowAudit, FindsSubsonicFlowRoundASharpNose)
{
  const tests::ScratchFolder folder;
  const SampleRun run({"Geometry/Airfoil=" + saved(folder, "plate.dat",
                                                   "1 0\n0.9 0.008\n0.1 0.008\n0 0\n"
                                                   "0.1 -0.008\n0.9 -0.008\n1 0\n"),
                       "Flow/Mach=0.15", "Flow/Alpha=3", "Goal/Tolerance=1e-3"});
  EXPECT_TRUE(run.claims_no_bar("lift", "sharp nose"));
  EXPECT_LE(run.result.levels.size(), 5u);
}

TEST(FlowAudit, LetsASweepPassAnAngleWithNoSteadyFlow)
{
  const tests::ScratchFolder folder;
  Settings settings;
  settings.flow.alphas = {90, 1.25};
  settings.goal.tolerance = 1e-3;
  settings.output.folder = folder.path;
  settings.output.fields = settings.output.report = false;
  std::ostringstream log;
  const SweepResult sweep = fulmar::sweep(settings, MPI_COMM_WORLD, log);
  ASSERT_EQ(sweep.points.size(), 2u);
  for (const Result &point : sweep.points)
    if (const Coefficient &lift = point.best.coefficients.at("lift"); point.alpha == 90)
    {
      EXPECT_NE(point.status, Status::converged);
      EXPECT_FALSE(lift.error);
      EXPECT_LE(point.levels.size(), 2u) << log.str();
    }
    else
      EXPECT_NEAR(lift.value, true_lift, lift.error.value_or(0));
}
} // namespace fulmar
