#include "sample_run.h"

namespace fulmar
{
TEST(TransonicParallel, MeetsThePublishedDrag)
{
  EXPECT_TRUE(SampleRun({"Geometry/Airfoil=naca0012-vj", "Flow/Mach=0.8", "Flow/Alpha=0",
                         "Goal/Targets=drag", "Goal/Tolerance=3e-5"})
                  .meets("drag", 0.008342));
}

TEST(Supersonic, MeetsShockExpansionTheoryOnADiamond)
{
  const std::string file = FULMAR_SOURCE_DIR "/prm/diamond_5.dat";
  const SampleRun run({"Geometry/Airfoil=" + file, "Flow/Mach=2", "Flow/Alpha=2",
                       "Goal/Targets=lift, drag", "Goal/Tolerance=2e-4"});
  EXPECT_TRUE(run.meets("lift", 0.081745178));
  EXPECT_TRUE(run.meets("drag", 0.020653071));
}

TEST(Transonic, JumpViscosityHasABarThatHolds)
{
  const SampleRun run({"Geometry/Airfoil=naca0012-vj", "Flow/Mach=0.8", "Flow/Alpha=0",
                       "Goal/Targets=drag", "Goal/Max levels=3",
                       "Discretization/Shock capturing=jump"});
  EXPECT_TRUE(run.holds("drag", 0.008342));
  EXPECT_NEAR(run["drag"].value, 0.008342, 2e-3);
}

TEST(Recovery, SaysWhatItTriesAndNeverReportsAnUnconvergedSolve)
{
  const SampleRun run({"Flow/Mach=2", "Solver/Max steps=2"});
  EXPECT_EQ(run.result.status, Status::failed);
  EXPECT_NE(run.log.find("Trying again with smaller steps"), std::string::npos);
  EXPECT_NE(run.result.message.find("Level 0: The flow solver stopped"), std::string::npos);
  EXPECT_NE(run.folder.read("result.json").find(R"("lift": {"value": null)"), std::string::npos);
}
} // namespace fulmar
