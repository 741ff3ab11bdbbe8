#include <gtest/gtest.h>
#include <sys/wait.h>

#include "support/scratch_folder.h"

namespace fulmar
{
/// Runs the program as a user would, in an empty folder.
class Program : public testing::Test
{
protected:
  int run(const std::string &arguments, const std::string &launcher = "")
  {
    // The variables of this process's own MPI would mislead the program's.
    const std::string command = "cd '" + folder.path.string() +
                                R"(' && env -i PATH="$PATH" LD_LIBRARY_PATH="$LD_LIBRARY_PATH" )"
                                "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
                                "OMPI_MCA_rmaps_base_oversubscribe=1 " +
                                launcher + " '" FULMAR_PROGRAM "' " + arguments + " > log 2>&1";
    const int status = std::system(command.c_str());
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  testing::AssertionResult has(const std::string &file, const std::string &text) const
  {
    if (folder.read(file).find(text) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "'" << text << "' is not in:\n" << folder.read(file);
  }

  tests::ScratchFolder folder;
  const std::string two_ranks = "'" FULMAR_MPIEXEC "' -n 2";
};

TEST_F(Program, WritesItsFilesAndCanRepeatARunFromThem)
{
  EXPECT_EQ(run("--airfoil naca2412 --alpha -2 --tolerance 1e-2 --output ."), 0);
  EXPECT_EQ(folder.names(), (std::set<std::string>{"history.csv", "log", "parameters.prm",
                                                   "result.json", "solution.vtu", "surface.csv"}));
  EXPECT_TRUE(has("result.json", R"("status": "converged")"));
  EXPECT_TRUE(has("log", "Reference length 1, moment about (0.25, 0)"));

  const std::string surface = folder.read("surface.csv");
  EXPECT_EQ(run("parameters.prm"), 0);
  EXPECT_EQ(folder.read("surface.csv"), surface);
}

TEST_F(Program, StopsAtALimitAndLeavesNoFieldsOfAnEarlierRun)
{
  EXPECT_EQ(run("--max-levels 1 --tolerance 1e-9 --output .", two_ranks), 3);
  EXPECT_EQ(folder.names().count("solution.pvtu"), 1u);
  EXPECT_EQ(run("--max-levels 1 --tolerance 1e-9 --output ."), 3);
  EXPECT_TRUE(has("result.json", R"("status": "limit")"));
  EXPECT_EQ(folder.names().count("solution.pvtu") + folder.names().count("solution.1.vtu"), 0u);
}

TEST_F(Program, ReportsAFailedComputation)
{
  EXPECT_EQ(run("--mach 2 --set 'Solver/Max steps=1' --output ."), 1);
  EXPECT_TRUE(has("result.json", R"("status": "failed")"));
}

TEST_F(Program, RefusesBadInputByNameAndWritesNothing)
{
  for (const auto &[arguments, name] : {std::pair("missing.prm", "missing.prm"),
                                        {"--airfoil missing.dat", "missing.dat"},
                                        {"--set Flow/Speed=1", "Flow/Speed"},
                                        {"--mach 0", "--mach"},
                                        {"--mach -0.5", "'-0.5'"},
                                        {"--target side", "'side'"},
                                        {"--fast", "--fast"}})
  {
    EXPECT_EQ(run(arguments), 2) << arguments;
    EXPECT_TRUE(has("log", name));
  }
  EXPECT_EQ(run("--airfoil missing.dat", two_ranks), 2);
  EXPECT_EQ(run("--check --mach 0.3"), 0);
  EXPECT_EQ(folder.names(), std::set<std::string>{"log"});
}
} // namespace fulmar
