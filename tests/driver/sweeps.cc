#include "sample_run.h"
#include "support/csv_table.h"

namespace fulmar
{
namespace
{
SweepResult run_sample_sweep(const tests::ScratchFolder &folder,
                             const std::map<std::string, std::string> &changes,
                             const Signals &signals = {})
{
  Settings settings;
  settings.output.folder = folder.path;
  settings.output.fields = false;
  settings.goal.tolerance = 1e-3;
  for (const auto &[path, value] : changes)
    set_parameter(path, value, settings);
  std::ostringstream log;
  return sweep(settings, MPI_COMM_WORLD, log, signals);
}
} // namespace

TEST(SweepParallel, RunsPointsSideBySideAndGivesEveryRankAllResults)
{
  const tests::ScratchFolder folder;
  std::map<std::string, std::string> changes = {{"Flow/Alpha", "-1.25:1.25:1.25"},
                                                {"Solver/Ranks per point", "1"}};
  const SweepResult result = run_sample_sweep(folder, changes);
  EXPECT_EQ(result.status, Status::converged);
  ASSERT_EQ(result.points.size(), 3u);
  unsigned int n_cold = 0;
  for (unsigned int k = 0; k < 3; ++k)
  {
    const Result &point = result.points[k];
    const Coefficient &lift = point.best.coefficients.at("lift");
    EXPECT_NEAR(lift.value, (k - 1.) * true_lift, lift.error.value());
    EXPECT_NEAR(lift.d_alpha.value(), true_lift / 1.25, 0.003);
    n_cold += point.levels.at(0).min_degree == point.levels[0].max_degree ? 1 : 0;
  }
  EXPECT_EQ(n_cold, dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD));
  EXPECT_EQ(tests::parse_csv(folder.read("polar.csv")).size(), 3u);

  changes["Output/Resume"] = "true";
  EXPECT_TRUE(run_sample_sweep(folder, changes).points.at(2).levels.empty());
  changes["Geometry/Airfoil"] = "naca2412";
  EXPECT_THROW(run_sample_sweep(folder, changes), InputError);
}

TEST(SweepParallel, CarriesTheMeshAlongWithAShock)
{
  const tests::ScratchFolder folder;
  const SweepResult result =
      run_sample_sweep(folder, {{"Flow/Mach", "0.78,0.8"}, {"Flow/Alpha", "1.25"}});
  ASSERT_EQ(result.status, Status::converged);

  // The shock moves by a tenth of the chord, and the first level is the neighbour's last.
  const Result &moved = result.points[1];
  EXPECT_EQ(moved.levels[0].n_cells, result.points[0].best.n_cells);
  EXPECT_LT(moved.levels.size(), result.points[0].levels.size());
  const Coefficient &lift = moved.best.coefficients.at("lift");
  EXPECT_NEAR(lift.value, 0.3517, lift.error.value() + 1e-4);
}

TEST(SweepParallel, StartsFromNeighboursAndResumesWhereItWasStopped)
{
  const tests::ScratchFolder folder;
  std::map<std::string, std::string> changes = {{"Flow/Alpha", "-1.25:1.25:1.25"}};
  Signals signals;
  signals.should_stop = [&] { return std::filesystem::exists(folder.path / "polar.csv"); };
  const SweepResult stopped = run_sample_sweep(folder, changes, signals);
  EXPECT_EQ(stopped.status, Status::limit);
  EXPECT_EQ(stopped.points.size(), 2u);

  changes["Output/Resume"] = "true";
  const SweepResult result = run_sample_sweep(folder, changes);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_TRUE(result.points[0].levels.empty());
  EXPECT_LT(result.points[2].levels.size(), stopped.points[0].levels.size());

  const std::vector<tests::CsvRow> rows = tests::parse_csv(folder.read("polar.csv"));
  ASSERT_EQ(rows.size(), 3u);
  for (const tests::CsvRow &row : rows)
  {
    const double sign = std::stod(row.at("alpha")) / 1.25;
    EXPECT_NEAR(std::stod(row.at("lift")), sign * true_lift, std::stod(row.at("lift_error")));
    EXPECT_NEAR(std::stod(row.at("moment")), sign * true_moment, std::stod(row.at("moment_error")));
    EXPECT_TRUE(mentions(folder.read(row.at("folder") + "/result.json"), row.at("lift")));
  }
  changes["Geometry/Airfoil"] = "naca2412";
  EXPECT_THROW(run_sample_sweep(folder, changes), InputError);
}

TEST(Sweep, GoesOnAfterAFailedPoint)
{
  const tests::ScratchFolder folder;
  const SweepResult result = run_sample_sweep(folder, {{"Flow/Mach", "0.3, 3, 0.5"},
                                                       {"Flow/Alpha", "1.25"},
                                                       {"Discretization/Shock capturing", "none"},
                                                       {"Solver/Max steps", "7"}});
  EXPECT_EQ(result.status, Status::failed);
  ASSERT_EQ(result.points.size(), 3u);
  EXPECT_EQ(result.points[1].status, Status::failed);
  EXPECT_EQ(result.points[2].status, Status::converged);
  EXPECT_NEAR(result.points[2].best.coefficients.at("lift").value, true_lift, 1e-3);
  EXPECT_EQ(tests::parse_csv(folder.read("polar.csv"))[1].at("lift"), "");
}

TEST(Sweep, IsRefusedWhereItIsTooLongOrAmbiguous)
{
  const tests::ScratchFolder folder;
  EXPECT_THROW(
      run_sample_sweep(folder, {{"Flow/Mach", "0.1:0.7:0.001"}, {"Flow/Alpha", "0:5:0.01"}}),
      InputError);
  EXPECT_THROW(run_sample_sweep(folder, {{"Flow/Alpha", "0:5:1e-12"}}), InputError);
  EXPECT_THROW(run_sample_sweep(folder, {{"Flow/Alpha", "0, 1"}, {"Flow/Lift", "0.5"}}),
               InputError);
  EXPECT_THROW(
      run_sample_sweep(folder, {{"Flow/Alpha", "0, 1"}, {"Geometry/Airfoil", "missing.dat"}}),
      InputError);
  EXPECT_TRUE(folder.names().empty());
  EXPECT_TRUE(mentions(refusal({"Flow/Alpha=0, 1"}), "sweep()"));
}

TEST(LiftSearch, FindsTheAngleOfAKnownLift)
{
  const SampleRun run(
      {"Flow/Alpha=-3", "Flow/Lift=" + std::to_string(true_lift), "Goal/Targets=drag"});
  EXPECT_EQ(run.result.status, Status::converged) << run.log;
  EXPECT_NEAR(run["lift"].value, true_lift, 1.1e-5);
  EXPECT_NEAR(run.result.alpha, 1.25, 1.1e-4 / *run["lift"].d_alpha);
  EXPECT_TRUE(mentions(refusal({"Geometry/Domain=channel", "Flow/Lift=0.5"}), "Flow/Lift"));
}
} // namespace fulmar
