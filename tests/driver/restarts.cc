#include "io/checkpoint.h"
#include "sample_run.h"

namespace fulmar
{
namespace
{
std::vector<std::string> resuming(const std::filesystem::path &folder,
                                  std::vector<std::string> changes)
{
  changes.insert(changes.end(), {"Output/Resume=true", "Output/Folder=" + folder.string()});
  return changes;
}

/// Runs a step on the first rank while the others wait.
void on_first_rank(const std::function<void()> &step)
{
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    step();
  MPI_Barrier(MPI_COMM_WORLD);
}
} // namespace

TEST(ResumeParallel, GoesOnToATighterToleranceOnOtherRanksAndAWiderFarField)
{
  const tests::ScratchFolder folder;
  const SampleRun first({"Goal/Tolerance=1e-2"});
  on_first_rank([&] { EXPECT_TRUE(mentions(first.log, "far field is at 100 chords")); });
  const std::filesystem::path own =
      folder.path / std::to_string(dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD));
  std::filesystem::copy(first.folder.path, own);

  const SampleRun second(resuming(own, {"Goal/Tolerance=5e-5", "Goal/Outputs=entropy_error"}),
                         MPI_COMM_SELF);
  EXPECT_TRUE(second.meets("lift", true_lift));
  EXPECT_TRUE(mentions(second.log, "far field is at 10000 chords"));
  EXPECT_EQ(second.result.levels[0].coefficients.at("lift").value,
            first.result.levels[0].coefficients.at("lift").value);

  const SampleRun third(
      resuming(folder.path / "0", {"Goal/Tolerance=1e-2", "Goal/Targets=moment"}));
  EXPECT_EQ(third.result.levels.size(), second.result.levels.size());
  EXPECT_NEAR(third["lift"].value, second["lift"].value, 2e-6);
}

TEST(ResumeParallel, FindsTheCellsOfAForest)
{
  const SampleRun first({"Adaptation/Adaptor=forest", "Goal/Max levels=2", "Goal/Tolerance=1e-5"});
  const SampleRun second(resuming(first.folder.path, {"Adaptation/Adaptor=forest",
                                                      "Goal/Max levels=2", "Goal/Tolerance=1e-7"}));
  EXPECT_EQ(second.result.best.n_unknowns, first.result.best.n_unknowns);
  EXPECT_LE(second.result.best.n_nonlinear_steps, 1u);
  EXPECT_NEAR(second["lift"].value, first["lift"].value, 0.1 * *first["lift"].error);
}

TEST(ResumeParallel, FallsBackOnThePreviousCheckpointAndRefusesForeignOnes)
{
  const SampleRun first({"Goal/Tolerance=1e-2"});
  const std::filesystem::path &path = first.folder.path;
  const std::string result = first.folder.read("result.json");
  EXPECT_TRUE(mentions(refusal(resuming(path, {"Flow/Mach=0.6"})), "Flow/Mach was '0.5'"));
  EXPECT_TRUE(mentions(refusal(resuming(path, {"Geometry/Airfoil=naca0013"})),
                       "does not lie on this geometry"));
  EXPECT_EQ(first.folder.read("result.json"), result);

  on_first_rank([&] { std::filesystem::resize_file(path / "checkpoint", 1000); });
  const SampleRun second(resuming(path, {"Goal/Tolerance=1e-2"}));
  on_first_rank([&] { EXPECT_TRUE(mentions(second.log, "cut short")); });
  EXPECT_TRUE(second.meets("lift", true_lift));
  EXPECT_EQ(first.folder.read("checkpoint.damaged").size(), 1000u);
  MPI_Barrier(MPI_COMM_WORLD);

  on_first_rank(
      [&]
      {
        for (const char *name : {"checkpoint", "checkpoint.previous"})
          std::ofstream(path / name) << "Another program's file";
      });
  EXPECT_TRUE(mentions(refusal(resuming(path, {})), "not a checkpoint of Fulmar"));
}

TEST(ResumeParallel, WorksAfterAFullDisk)
{
  const SampleRun first({"Goal/Tolerance=1e-2"});
  const std::filesystem::path &path = first.folder.path;
  on_first_rank([&] { std::filesystem::create_symlink("/dev/full", path / "checkpoint.part"); });
  const SampleRun second(resuming(path, {"Goal/Tolerance=1e-3"}));
  EXPECT_EQ(second.result.status, Status::failed);
  EXPECT_TRUE(mentions(second.result.message, "No space left"));
  EXPECT_TRUE(SampleRun(resuming(path, {"Goal/Tolerance=1e-3"})).meets("lift", true_lift));
}

TEST(ResumeParallel, OpensCheckpointsOfEveryFormat)
{
  for (const auto &[name, n_first, n_last] : {std::tuple("format_1/triangles", 1512u, 2772u),
                                              {"format_1/forest", 1152u, 1764u},
                                              {"format_2/triangles", 1512u, 2820u},
                                              {"format_2/forest", 1152u, 1764u},
                                              {"format_3/tetrahedra", 480u, 1150u}})
  {
    const std::filesystem::path stored = FULMAR_SOURCE_DIR "/tests/driver/" + std::string(name);
    const tests::ScratchFolder folder;
    on_first_rank([&] { std::filesystem::copy(stored / "checkpoint", folder.path); });
    Settings settings;
    read_parameter_file(stored / "case.prm", settings);
    const SampleRun run(resuming(folder.path, {}), MPI_COMM_WORLD, settings);
    ASSERT_EQ(run.result.levels.size(), 2u) << name;
    EXPECT_EQ(run.result.levels[0].n_unknowns, n_first);
    EXPECT_EQ(run.result.best.n_unknowns, n_last);
    // Only the stored flow is so near a solution.
    EXPECT_LE(run.result.best.n_nonlinear_steps, 1u) << name;
  }
}

TEST(ResumeParallel, KeepsTheRootsOfAForestWhenTheFirstMeshHasChanged)
{
  for (const char *span : {"Geometry/Span=0", "Geometry/Span=1"})
  {
    const std::vector<std::string> changes = {"Adaptation/Adaptor=forest",
                                              "Adaptation/Mode=fixed",
                                              "Discretization/Degree=1",
                                              "Geometry/Domain=gaussian bump",
                                              "Flow/Alpha=0",
                                              "Goal/Targets=drag",
                                              "Geometry/First mesh fineness=0.5",
                                              span};
    const SampleRun first(changes);

    // Another fineness, of which the checkpoint does not tell, stands for another release of Gmsh.
    const internal::OutputFolder folder(first.folder.path, MPI_COMM_WORLD);
    internal::Checkpoint checkpoint = decode_checkpoint(
        internal::open_on_all_ranks(first.folder.path / "checkpoint", MPI_COMM_WORLD).value(),
        MPI_COMM_WORLD);
    checkpoint.parameters.erase("Geometry/First mesh fineness");
    folder.write_jointly("checkpoint", "checkpoint.previous",
                         encode_checkpoint(checkpoint, MPI_COMM_WORLD));
    std::vector<std::string> finer = changes;
    finer.emplace_back("Geometry/First mesh fineness=2");
    const SampleRun second(resuming(first.folder.path, finer));
    EXPECT_EQ(second.result.best.n_cells, first.result.best.n_cells);
    EXPECT_LE(second.result.best.n_nonlinear_steps, 1u);
    EXPECT_NEAR(second["drag"].value, first["drag"].value, 1e-9);
  }
}

TEST(LimitsParallel, StopAllRanksWhenOneIsToldToAndKeepTheBestResult)
{
  unsigned int n_polls_left = 1000000;
  Signals signals;
  signals.level_finished.connect([&](const unsigned int index, const LevelResult & /*level*/)
                                 { n_polls_left = index == 1 ? 4 : n_polls_left; });
  const bool is_last = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) + 1 ==
                       dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
  signals.should_stop = [&] { return --n_polls_left == 0 && is_last; };
  const SampleRun run({"Goal/Tolerance=1e-7", "Output/Fields=true"}, MPI_COMM_WORLD,
                      SampleRun::usual_settings(), signals);
  EXPECT_EQ(run.result.status, Status::limit);
  EXPECT_EQ(run.result.levels.size(), 2u);
  EXPECT_TRUE(run.holds("lift", true_lift));
  EXPECT_EQ(run.folder.names().count("solution.vtu") + run.folder.names().count("solution.pvtu"),
            1u);
}

TEST(LimitsParallel, OfTimeAndMemoryAreNamed)
{
  for (const auto &[change, advice] : {std::pair("Goal/Max seconds=1e-9", "time is up"),
                                       {"Goal/Max gigabytes=1e-3", "GB of memory"}})
  {
    const SampleRun run({change});
    EXPECT_EQ(run.result.status, Status::limit);
    EXPECT_TRUE(mentions(run.folder.read("result.json"), advice));
  }
}
} // namespace fulmar
