#include "sample_run.h"
#include "support/public_data.h"

namespace fulmar
{
TEST(SubsonicParallel, MeetsALiftToleranceWithBarsOnAllOutputs)
{
  const SampleRun run({"Goal/Tolerance=1e-5"});
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_TRUE(run.holds("drag", 0));
  EXPECT_TRUE(run.holds("moment", true_moment));
  EXPECT_LT(run.result.best.n_unknowns, 50000u);
}

TEST(FixedMeshParallel, GivesTheValuesOfOneRank)
{
  for (const char *reconstruction : {"global", "local"})
  {
    const std::vector<std::string> changes = {
        "Adaptation/Mode=fixed", std::string("Adaptation/Reconstruction=") + reconstruction};
    const SampleRun spread(changes);
    const SampleRun alone(changes, MPI_COMM_SELF);
    EXPECT_EQ(spread.result.levels.size(), 1u);
    for (const char *name : {"lift", "drag", "moment"})
      EXPECT_NEAR(spread[name].value, alone[name].value, 1e-9) << name;
  }
}

TEST(Threads, ChangeOnlyTheRoundOff)
{
  const auto lift = [](const char *threads) {
    return SampleRun({"Flow/Mach=0.8", "Adaptation/Mode=fixed", threads})["lift"].value;
  };
  EXPECT_NEAR(lift("Solver/Threads=3"), lift("Solver/Threads=1"), 1e-11);
}

TEST(Subsonic, HasNoDrag)
{
  EXPECT_TRUE(SampleRun({"Goal/Targets=drag", "Goal/Tolerance=1e-8"}).meets("drag", 0));
}

TEST(Subsonic, MeetsSeveralTargetsOnOneMesh)
{
  const SampleRun run({"Geometry/Airfoil=naca4415", "Flow/Mach=0.3", "Flow/Alpha=2",
                       "Goal/Targets=moment, lift", "Goal/Tolerance=3e-5"});
  EXPECT_TRUE(run.meets("lift", 0.82746157));
  EXPECT_TRUE(run.meets("moment", -0.12171524));
}

TEST(Subsonic, ConvergesFromNearlyIncompressibleToNearlyCritical)
{
  EXPECT_TRUE(SampleRun({"Flow/Mach=0.1", "Flow/Alpha=3"}).meets("lift", 0.36415096));
  EXPECT_TRUE(SampleRun({"Flow/Mach=0.63", "Flow/Alpha=2"}).meets("lift", 0.33410005));
  EXPECT_TRUE(SampleRun({"Flow/Mach=0.02", "Goal/Targets=drag"}).meets("drag", 0));
}

TEST(Subsonic, NeedsFewerUnknownsWithHighDegrees)
{
  const SampleRun h({"Goal/Tolerance=3e-5", "Adaptation/Mode=h"});
  EXPECT_TRUE(h.meets("lift", true_lift));
  EXPECT_EQ(h.result.best.max_degree, 2u);
  EXPECT_LT(SampleRun({"Goal/Tolerance=3e-5"}).result.best.n_unknowns, h.result.best.n_unknowns);
}

TEST(Subsonic, LosesNothingToShockCapturing)
{
  EXPECT_EQ(
      SampleRun({"Goal/Tolerance=1e-3"})["lift"].value,
      SampleRun({"Goal/Tolerance=1e-3", "Discretization/Shock capturing=none"})["lift"].value);
}

TEST(Subsonic, SaysWhenTheAnswerIsForANearBoundary)
{
  const SampleRun plain(
      {"Geometry/Far field radius=20", "Discretization/Far field=characteristic"});
  EXPECT_NE(plain.log.find("that domain"), std::string::npos);
  EXPECT_EQ(plain["lift"].error_parts.far_field, 0);
  EXPECT_NEAR(plain["lift"].value, true_lift * (1 - 0.5 / 20), 1e-3);
  EXPECT_NEAR(SampleRun({"Geometry/Far field radius=20"})["lift"].value, true_lift, 1e-4);
}

TEST(Subsonic, ReachesTheUnboundedFlowWithoutTheVortex)
{
  EXPECT_TRUE(SampleRun({"Discretization/Far field=characteristic"}).meets("lift", true_lift));
}

TEST(Subsonic, PublicAirfoilsMeetATolerance)
{
  for (const auto &[file, mach, alpha] :
       {std::array{"rae2822.dat", "Flow/Mach=0.5", "Flow/Alpha=1"},
        std::array{"e205_Selig.dat", "Flow/Mach=0.3", "Flow/Alpha=3"}})
  {
    const auto path = tests::public_data(std::string("airfoils/") + file);
    if (!path)
      GTEST_SKIP() << "The public data is missing.";
    const SampleRun run({"Geometry/Airfoil=" + path->string(), mach, alpha, "Goal/Tolerance=1e-5"});
    EXPECT_EQ(run.result.status, Status::converged) << run.log;
    EXPECT_TRUE(run.holds("drag", 0));
  }
}

TEST(Subsonic, HasBarsThatHoldWhereTheWallHasAKink)
{
  // Both surfaces turn slightly at the greatest camber.
  EXPECT_TRUE(SampleRun({"Geometry/Airfoil=naca4224", "Flow/Mach=0.21", "Flow/Alpha=-2.1"})
                  .meets("lift", 0.2511459));
  EXPECT_TRUE(SampleRun({"Geometry/Airfoil=naca4221", "Flow/Mach=0.45", "Flow/Alpha=-2.6",
                         "Goal/Tolerance=1e-6"})
                  .meets("lift", 0.19618638));
}
} // namespace fulmar
