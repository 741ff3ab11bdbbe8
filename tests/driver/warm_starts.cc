#include "sample_run.h"

namespace fulmar
{
TEST(WarmStartParallel, MovesANearbyShapesMeshAndWidensItsFarField)
{
  const SampleRun thicker({"Geometry/Airfoil=naca0013", "Flow/Alpha=1", "Goal/Tolerance=1e-4"});
  const std::string start = "Solver/Start=" + thicker.settings.output.folder;
  const SampleRun rougher({start, "Goal/Tolerance=2e-4"});
  EXPECT_TRUE(rougher.meets("lift", true_lift));
  EXPECT_TRUE(rougher.holds("moment", true_moment));
  EXPECT_EQ(rougher.result.levels.size(), 1u) << rougher.log;
  EXPECT_EQ(rougher.result.best.n_unknowns, thicker.result.best.n_unknowns);

  const SampleRun finer({start, "Goal/Tolerance=3e-6"});
  EXPECT_TRUE(finer.meets("lift", true_lift));
  EXPECT_GT(finer.result.levels[0].n_cells, thicker.result.best.n_cells) << finer.log;
  EXPECT_FALSE(mentions(finer.log, "anew"));
}

TEST(WarmStartParallel, StartsTheEstimatesSolvesFromTheEarlierOnes)
{
  const SampleRun cold({"Goal/Tolerance=1e-4"});
  const SampleRun warm({"Solver/Start=" + cold.settings.output.folder, "Goal/Tolerance=2e-4"});
  const SampleRun resumed({"Output/Folder=" + cold.settings.output.folder, "Output/Resume=true"});
  EXPECT_TRUE(warm.meets("lift", true_lift));
  EXPECT_LT(2 * warm.result.levels.back().n_linear_iterations,
            resumed.result.levels.back().n_linear_iterations);
}

TEST(WarmStart, DoublesAnUncheckedBarWhereThereIsAShock)
{
  const std::string diamond = "Geometry/Airfoil=" FULMAR_SOURCE_DIR "/prm/diamond_5.dat";
  const std::vector<std::string> flow = {"Flow/Mach=2", diamond, "Flow/Alpha=2",
                                         "Goal/Targets=drag", "Goal/Max levels=1"};
  const SampleRun cold(flow);
  std::vector<std::string> again = flow;
  again.push_back("Solver/Start=" + cold.settings.output.folder);
  const SampleRun warm(again);
  EXPECT_TRUE(warm.holds("drag", 0.020653071));
  EXPECT_NEAR(*warm["drag"].error / *cold["drag"].error, 1, 0.2) << cold.log << warm.log;
}

TEST(WarmStart, FromAnotherKindOfRunIsAColdOne)
{
  const SampleRun duct({"Geometry/Domain=gaussian bump", "Flow/Alpha=0", "Goal/Max levels=1"});
  const SampleRun section({"Solver/Start=" + duct.settings.output.folder, "Goal/Tolerance=1e-2"});
  EXPECT_TRUE(mentions(section.log, "starts anew"));
  EXPECT_TRUE(section.meets("lift", true_lift));
  EXPECT_TRUE(SampleRun({"Solver/Start=" + section.settings.output.folder,
                         "Adaptation/Adaptor=forest", "Goal/Max levels=1"})
                  .warns("Solver/Start has no effect"));
  EXPECT_TRUE(mentions(refusal({"Solver/Start=nowhere"}), "has no checkpoint"));
}

TEST(TargetWeights, GiveEachTargetATolerance)
{
  const SampleRun run(
      {"Goal/Targets=lift, moment", "Goal/Target weights=0.001, 10", "Goal/Tolerance=1e-4"});
  EXPECT_EQ(run.result.status, Status::converged);
  EXPECT_TRUE(run.holds("lift", true_lift));
  EXPECT_TRUE(run.holds("moment", true_moment));
  EXPECT_LE(run["moment"].error, 1e-5);
  EXPECT_LT(SampleRun({"Goal/Target weights=0.001", "Goal/Tolerance=1e-5"}).result.levels.size(),
            3u);
  EXPECT_TRUE(mentions(refusal({"Goal/Target weights=1, 2"}), "one for each"));
}
} // namespace fulmar
