#include "io/output_folder.h"

#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include "support/scratch_folder.h"

namespace fulmar::internal
{
class OutputFolderParallel : public testing::Test
{
protected:
  using Names = std::set<std::string>;

  static OutputFolder::Writer text(const std::string &contents)
  {
    return [contents](std::ostream &stream) { stream << contents; };
  }

  /// Leaves a stream as a full disk does.
  static void fail_midway(std::ostream &stream)
  {
    stream << "half";
    stream.setstate(std::ios::badbit);
  }

  template <typename Error, typename Action>
  static std::string message_of(const Action &action)
  {
    try
    {
      action();
    }
    catch (const Error &error)
    {
      return error.what();
    }
    return "Nothing was thrown.";
  }

  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
  const tests::ScratchFolder scratch;
  const OutputFolder folder{scratch.path, MPI_COMM_WORLD};
};

TEST_F(OutputFolderParallel, CreatesItsParentsAndWritesOnTheFirstRank)
{
  OutputFolder(scratch.path / "a b" / "c", MPI_COMM_WORLD)
      .write("rank", text(std::to_string(rank)));
  EXPECT_EQ(scratch.read("a b/c/rank"), "0");
}

TEST_F(OutputFolderParallel, WritesAFileOnEachRank)
{
  folder.write_on_each_rank(std::to_string(rank), text(std::to_string(2 * rank)));
  EXPECT_EQ(scratch.names().size(), n_ranks);
  for (unsigned int other = 0; other < n_ranks; ++other)
    EXPECT_EQ(scratch.read(std::to_string(other)), std::to_string(2 * other));
}

TEST_F(OutputFolderParallel, RefusesAFileAsItsFolder)
{
  folder.write("taken", text("mine"));
  for (const auto &path : {scratch.path / "taken", scratch.path / "taken" / "below"})
  {
    const std::string message =
        message_of<InputError>([&] { const OutputFolder refused(path, MPI_COMM_WORLD); });
    EXPECT_PRED_FORMAT2(testing::IsSubstring, path.string(), message);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "--output", message);
  }
  EXPECT_EQ(scratch.read("taken"), "mine");
}

TEST_F(OutputFolderParallel, KeepsTheEarlierFileWhenAWriteFails)
{
  folder.write("result", text("first"));
  folder.write("result", text("second"));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, (scratch.path / "result").string(),
                      message_of<ComputationError>([&] { folder.write("result", fail_midway); }));
  EXPECT_EQ(scratch.read("result"), "second");
  EXPECT_EQ(scratch.names(), Names{"result"});
}

TEST_F(OutputFolderParallel, ThrowsOnAllRanksWhenTheLastFails)
{
  const OutputFolder::Writer writer = rank + 1 == n_ranks ? fail_midway : text("whole");
  const std::string message = message_of<ComputationError>(
      [&] { folder.write_on_each_rank("piece" + std::to_string(rank), writer); });
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "piece" + std::to_string(n_ranks - 1), message);
}

TEST_F(OutputFolderParallel, RemovesOnlyWholeMatches)
{
  for (const char *name : {"solution.0.vtu", "solution.12.vtu", "my_solution.0.vtu", "notes"})
    folder.write(name, text(""));
  folder.remove(R"(solution\.\d+\.vtu)");
  EXPECT_EQ(scratch.names(), (Names{"my_solution.0.vtu", "notes"}));
}
} // namespace fulmar::internal
