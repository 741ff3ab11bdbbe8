#include "sample_meshes.h"
#include "sample_run.h"

namespace fulmar
{
namespace
{
/// The force on a blade along x and y, from the isentropic flow with the stream's mass and an
/// angle.
Point2 force_between_far_states(const Settings &settings, const double exit_degrees)
{
  const double mach = settings.flow.mach;
  const double alpha = settings.flow.alpha * M_PI / 180;
  const double angle = exit_degrees * M_PI / 180;
  const double mass_flux = mach * std::cos(alpha);
  double density = 1;
  double speed = mach;
  for (unsigned int step = 0; step < 200; ++step)
  {
    speed = mass_flux / (density * std::cos(angle));
    density = std::pow(1 + 0.2 * (mach * mach - speed * speed), 2.5);
  }
  return Point2(mass_flux * (mach * std::cos(alpha) - speed * std::cos(angle)) +
                    (1 - std::pow(density, 1.4)) / 1.4,
                mass_flux * (mach * std::sin(alpha) - speed * std::sin(angle))) *
         (2 * settings.geometry.pitch / (mach * mach));
}

/// The drag that goes with the run's force along y, if no total pressure is lost.
void expect_balance_of_far_states(const SampleRun &run)
{
  const double alpha = run.settings.flow.alpha * M_PI / 180;
  const double lift = run["lift"].value;
  const double drag = run["drag"].value;
  const Point2 force(drag * std::cos(alpha) - lift * std::sin(alpha),
                     drag * std::sin(alpha) + lift * std::cos(alpha));
  double low = -60;
  double high = 60;
  for (unsigned int step = 0; step < 60; ++step)
    (force_between_far_states(run.settings, (low + high) / 2)[1] > force[1] ? low : high) =
        (low + high) / 2;
  EXPECT_NEAR(force[0], force_between_far_states(run.settings, low)[0], 1e-6);
  EXPECT_NEAR(run["exit_angle"].value, low, 2 * run["exit_angle"].error.value());
  EXPECT_TRUE(run.holds("loss_coefficient", 0));
}
} // namespace

TEST(CascadesParallel, BalanceTheirForceWithTheFarStates)
{
  const SampleRun run({}, MPI_COMM_WORLD, SampleRun::shipped("cascade.prm"));
  ASSERT_EQ(run.result.status, Status::converged) << run.log;
  EXPECT_TRUE(run.result.warnings.empty()) << run.log;
  expect_balance_of_far_states(run);
}

TEST(Cascades, TendToTheSingleSectionAtTheMeanAngle)
{
  // The blade turns the stream by c_L / (2 pitch), half of it before and half behind.
  const double pitch = 1000;
  const double half_turn = true_lift / (4 * pitch) * 180 / M_PI;
  const SampleRun run({"Geometry/Pitch=1000", "Flow/Alpha=" + std::to_string(1.25 + half_turn),
                       "Goal/Tolerance=1e-6"});
  EXPECT_EQ(run.result.status, Status::converged) << run.log;
  EXPECT_NEAR(run["lift"].value, true_lift, 3e-6);
}

TEST(Cascades, ConvergeWithAShockAndLoseWhatTheirDragSays)
{
  const SampleRun run({"Geometry/Pitch=2", "Flow/Mach=0.7", "Flow/Alpha=5"});
  EXPECT_EQ(run.result.status, Status::converged) << run.log;
  EXPECT_GT(run["loss_coefficient"].value, 10 * run["loss_coefficient"].error.value());
}

TEST(Cascades, GiveTheDerivativesOfDifferences)
{
  const auto at = [](const double alpha)
  {
    return SampleRun({"Flow/Alpha=" + std::to_string(alpha), "Goal/Tolerance=1e-5"}, MPI_COMM_WORLD,
                     SampleRun::shipped("cascade.prm"))
        .result.best.coefficients;
  };
  const auto below = at(37.5);
  const auto middle = at(38);
  const auto above = at(38.5);
  EXPECT_NEAR(middle.at("lift").d_alpha.value(), above.at("lift").value - below.at("lift").value,
              5e-5);
  EXPECT_NEAR(middle.at("exit_angle").d_alpha.value(),
              above.at("exit_angle").value - below.at("exit_angle").value, 2e-3);
}

TEST(Cascades, AreReadFromAMeshWithPairedMarkers)
{
  const tests::ScratchFolder folder;
  const SampleRun run({on_grid(folder, unit_square({{"per1", "outlet", "per2", "inlet"}})),
                       "Flow/Alpha=25", "Goal/Targets=exit_angle", "Goal/Tolerance=1e-6"});
  EXPECT_TRUE(run.meets("exit_angle", 25));
  EXPECT_TRUE(mentions(
      refusal({on_grid(folder, unit_square({{"periodic_1", "periodic_2", "outlet", "inlet"}}))}),
      "has no partner"));
}

TEST(Cascades, RefuseWhatHasNoSteadyFlow)
{
  EXPECT_TRUE(mentions(refusal({"Geometry/Pitch=0.1"}), "touch or overlap"));
  EXPECT_TRUE(
      mentions(refusal({"Geometry/Pitch=1", "Flow/Mach=1.2", "Flow/Alpha=60"}), "along the axis"));
  EXPECT_TRUE(mentions(refusal({"Geometry/Pitch=1", "Adaptation/Adaptor=forest"}), "remeshing"));
  EXPECT_TRUE(mentions(refusal({"Geometry/Pitch=1", "Geometry/Walls=-1"}), "only one"));
  EXPECT_TRUE(mentions(refusal({"Geometry/Walls=-0.05"}), "not clear of"));
}

TEST(Walls, OfATunnelActLikeTheImagesOfACascade)
{
  const std::vector<std::string> outputs = {"Flow/Alpha=0", "Goal/Targets=boundary_integral",
                                            "Goal/Boundary integrand=cp", "Goal/Tolerance=1e-5"};
  const auto with = [&](const char *change)
  {
    std::vector<std::string> changes = outputs;
    changes.emplace_back(change);
    return SampleRun(changes)["boundary_integral"];
  };
  const Coefficient tunnel = with("Geometry/Walls=-0.6,0.6");
  const Coefficient cascade = with("Geometry/Pitch=1.2");
  EXPECT_NEAR(tunnel.value, cascade.value, tunnel.error.value() + cascade.error.value());
}

TEST(Walls, OfTheGroundSlowTheStreamByTheImageVortex)
{
  // The image's speed is c_L / (8 pi h), and the lift goes with the square of the speed.
  const double height = 100;
  const SampleRun free({"Flow/Mach=0.05", "Flow/Alpha=4", "Goal/Tolerance=2e-6"});
  const SampleRun near(
      {"Flow/Mach=0.05", "Flow/Alpha=4", "Goal/Tolerance=2e-6", "Geometry/Walls=-100"});
  const double lift = free["lift"].value;
  EXPECT_NEAR(near["lift"].value - lift, -lift * lift / (4 * M_PI * height), 1e-5);
  EXPECT_TRUE(near.holds("drag", 0));
  EXPECT_FALSE(near["lift"].d_alpha);
}
} // namespace fulmar
