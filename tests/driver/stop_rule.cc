#include "driver/run/stop_rule.h"

#include "sample_run.h"
#include "support/csv_table.h"

namespace fulmar::internal
{
namespace
{
LevelResult level_with(const double lift, const double bar)
{
  LevelResult level;
  Coefficient &coefficient = level.coefficients["lift"];
  coefficient.value = lift;
  coefficient.error = coefficient.error_parts.discretization = bar;
  return level;
}
} // namespace

TEST(StopRule, DoesNotBelieveAFirstMesh)
{
  const LevelResult good = level_with(1, 1e-9);
  EXPECT_FALSE(judge({good}, {}).has_value());
  EXPECT_EQ(judge({good, good}, {})->status, Status::converged);
  EXPECT_FALSE(judge({good, level_with(1, NAN)}, {}).has_value());
}

TEST(StopRule, TellsSeveralSolutionsFromASequenceThatSettlesOrJumpsOnce)
{
  const auto verdict = [](const std::vector<double> &lifts)
  {
    std::vector<LevelResult> levels;
    std::transform(lifts.begin(), lifts.end(), std::back_inserter(levels),
                   [](const double lift) { return level_with(lift, 1e-3); });
    return several_solutions(levels, {}).value_or("");
  };
  EXPECT_TRUE(mentions(verdict({0.5, 0.701, 0.502, 0.7}), "several solutions"));
  EXPECT_EQ(verdict({0.5, 0.502, 0.701, 0.7}), "");
  EXPECT_EQ(verdict({0.6, 0.45, 0.52, 0.495, 0.501, 0.5}), "");
  EXPECT_EQ(verdict({0.5, 0.501, 0.5, 0.501}), "");
}

TEST(StopRule, EndsARunWhoseErrorHasStoppedFalling)
{
  std::vector<LevelResult> levels(3, level_with(1, 1e-2));
  EXPECT_FALSE(judge(levels, {}).has_value());
  levels.resize(10, levels[0]);
  EXPECT_EQ(judge(levels, {})->status, Status::limit);
}

TEST(StopRule, GoesOnWhileTheBarsFallAfterALuckyFirstOne)
{
  std::vector<LevelResult> levels;
  for (const double bar : {9e-4, 4e-2, 6e-2, 3e-3, 2e-3, 1.5e-3, 1e-3, 8e-4})
  {
    levels.push_back(level_with(1, bar));
    EXPECT_FALSE(judge(levels, {}).has_value()) << levels.size();
  }
}

TEST(Limits, EndARunWithItsBestLevelAndAnHonestBar)
{
  const SampleRun run({"Goal/Tolerance=1e-14", "Goal/Max unknowns=20000"});
  EXPECT_EQ(run.result.status, Status::limit);
  EXPECT_NE(run.result.message.find("--max-unknowns"), std::string::npos);
  EXPECT_TRUE(run.holds("lift", true_lift));
  EXPECT_TRUE(run.holds("drag", 0));
  EXPECT_EQ(tests::parse_csv(run.folder.read("history.csv")).size(), run.result.levels.size());
  for (const LevelResult &level : run.result.levels)
  {
    EXPECT_LE(level.n_unknowns, 20000u);
    EXPECT_LE(run["lift"].error, level.coefficients.at("lift").error);
  }
}
} // namespace fulmar::internal
