#include "sample_run.h"
#include "support/public_data.h"

namespace fulmar
{
TEST(ForestRunsParallel, FindTheLiftOfASection)
{
  const SampleRun run(
      {"Adaptation/Adaptor=forest", "Geometry/First mesh fineness=0.5", "Goal/Tolerance=1e-3"});
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_TRUE(run.holds("drag", 0));
  EXPECT_TRUE(run.holds("moment", true_moment));
}

TEST(ForestRunsParallel, FindNoDragOnASphere)
{
  const SampleRun run({"Goal/Tolerance=3e-3"}, MPI_COMM_WORLD, SampleRun::shipped("sphere.prm"));
  EXPECT_TRUE(run.meets("drag", 0));
}

TEST(ForestRuns, GiveAnExtrudedSectionThePlaneLift)
{
  const SampleRun run(
      {"Geometry/Span=2", "Geometry/First mesh fineness=0.5", "Goal/Tolerance=1e-2"});
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_TRUE(run.holds("moment", true_moment));
}

TEST(ForestRunsPublic, AgreeWithRemeshingOnCurvedQuadrilaterals)
{
  const auto file = tests::public_data("meshes/philip_naca0012_hopw_ref2.msh");
  if (!file)
    GTEST_SKIP();
  const auto run_with = [&](const std::string &adaptor)
  {
    return SampleRun({"Geometry/Mesh=" + file->string(), "Flow/Alpha=2", "Goal/Tolerance=1e-5",
                      "Adaptation/Adaptor=" + adaptor});
  };
  const SampleRun forest = run_with("forest");
  const SampleRun remeshing = run_with("remeshing");
  EXPECT_TRUE(forest.meets("lift", remeshing["lift"].value));
  EXPECT_TRUE(remeshing.meets("lift", forest["lift"].value));
}
} // namespace fulmar
