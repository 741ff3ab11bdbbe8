#include "sample_run.h"

namespace fulmar
{
namespace
{
SampleRun nozzle_with(const std::vector<std::string> &changes)
{
  return SampleRun(changes, MPI_COMM_WORLD, SampleRun::shipped("nozzle.prm"));
}

/// The areas of prm/nozzle.prm, and its choked mass flow by one-dimensional theory.
const double throat_area = M_PI * 1e-4;
const double exit_area = throat_area * std::pow(1.5 - 0.5 * std::exp(-6.25), 2);
const double ideal_mass_flow =
    1e6 * throat_area * std::sqrt(1.4 / (287.05 * 500)) * std::pow(1.2, -3);
} // namespace

TEST(Nozzles, PassHallsMassFlowWhenChoked)
{
  // The wall's radius of curvature is 50 of the throat's.
  const std::vector<std::string> choked = {
      "Geometry/Ceiling=0.01 + x^2", "Geometry/Extent=-0.08,0.06", "Nozzle/Back pressure=0",
      "Goal/Targets=discharge_coefficient", "Goal/Tolerance=1e-7"};
  const SampleRun run = nozzle_with(choked);
  EXPECT_EQ(run.result.status, Status::converged) << run.log;
  const double deficit = 2.4 / (96 * 50 * 50);
  EXPECT_NEAR(run["discharge_coefficient"].value, 1 - deficit, 0.05 * deficit);
  EXPECT_NEAR(run["mass_flow"].value / ideal_mass_flow, run["discharge_coefficient"].value, 1e-7);

  std::vector<std::string> at_inlet = choked;
  at_inlet.emplace_back("Goal/Output boundaries=inlet");
  const SampleRun other = nozzle_with(at_inlet);
  EXPECT_TRUE(other.holds("mass_flow", -run["mass_flow"].value));
}

TEST(Nozzles, GiveASubsonicFlowTheMassOfItsUniformOutflow)
{
  const SampleRun run = nozzle_with({"Nozzle/Back pressure=9.8e5", "Geometry/Extent=-0.16,0.16",
                                     "Goal/Targets=thrust", "Goal/Tolerance=1e-4"});
  const double area = 2.25 * throat_area;
  const double mach_square = 5 * (std::pow(0.98, -1 / 3.5) - 1);
  EXPECT_TRUE(run.meets("thrust", 1.4 * 9.8e5 * mach_square * area));
  EXPECT_TRUE(run.holds("mass_flow",
                        9.8e5 * area *
                            std::sqrt(1.4 * mach_square * (1 + mach_square / 5) / (287.05 * 500))));
  EXPECT_TRUE(run.holds("total_pressure_loss", 0));
  EXPECT_TRUE(run.result.warnings.empty()) << run.log;
}

TEST(NozzlesParallel, FindAShockInsideFromCold)
{
  const SampleRun run = nozzle_with({"Goal/Tolerance=1e-3"});
  EXPECT_EQ(run.result.status, Status::converged) << run.log;
  EXPECT_EQ(run.result.back_pressure, 8e5);

  // The mass flow and the back pressure give the outflow's Mach number, if that is uniform.
  const double k = std::pow(run["mass_flow"].value / (8e5 * exit_area), 2) * 287.05 * 500 / 1.4;
  const double mach_square = (std::sqrt(1 + 0.8 * k) - 1) / 0.4;
  EXPECT_NEAR(run["total_pressure_loss"].value, 1 - 0.8 * std::pow(1 + mach_square / 5, 3.5), 3e-3);
  EXPECT_NEAR(run["mass_flow"].value / ideal_mass_flow, 1, 2e-4);
}

TEST(Nozzles, ClaimNoThrustWhereTheFlowSeparates)
{
  const SampleRun run = nozzle_with({"Geometry/Ceiling=0.01 * (2 - exp(-(x / 0.03)^2))",
                                     "Nozzle/Back pressure=7e5", "Goal/Max levels=6"});
  EXPECT_TRUE(run.claims_no_bar("thrust", "separates"));
}

TEST(Nozzles, SweepTheBackPressure)
{
  const tests::ScratchFolder folder;
  Settings settings = SampleRun::shipped("nozzle.prm");
  set_parameter("Nozzle/Back pressure", "0, 1e4, 9.9e5", settings);
  settings.output = {folder.path, false, false};
  std::ostringstream log;
  const SweepResult result = sweep(settings, MPI_COMM_WORLD, log);
  ASSERT_EQ(result.status, Status::converged) << log.str();
  EXPECT_EQ(result.folders[1], "back_pressure_10000");
  EXPECT_TRUE(mentions(folder.read("polar.csv"), "mach,alpha,back_pressure,"));

  // A supersonic outflow does not feel the pressure outside.
  const auto thrust = [&](const unsigned int k)
  { return result.points[k].best.coefficients.at("thrust"); };
  EXPECT_NEAR(thrust(0).value - thrust(1).value, 1e4 * exit_area,
              *thrust(0).error + *thrust(1).error);
}

TEST(Nozzles, RefuseWhatCannotFlow)
{
  const auto refused = [](std::vector<std::string> changes)
  {
    changes.insert(changes.begin(), {"Flow/Alpha=0", "Nozzle/Total pressure=2e5"});
    return refusal(changes);
  };
  EXPECT_TRUE(mentions(refused({}), "from an inlet to an outlet"));
  EXPECT_TRUE(mentions(refused({"Nozzle/Back pressure=2e5"}), "nothing can flow"));
  EXPECT_TRUE(mentions(refused({"Flow/Alpha=1"}), "no free stream"));
  EXPECT_TRUE(mentions(refused({"Boundaries/Outlet pressure=1"}), "Leave out"));
  EXPECT_TRUE(mentions(refusal({"Nozzle/Back pressure=1e5"}), "needs a reservoir"));
  EXPECT_TRUE(mentions(refusal({"Goal/Targets=thrust"}), "Nozzle/Total pressure"));
}
} // namespace fulmar
