#include <gtest/gtest.h>
#include <sys/wait.h>

#include <regex>

#include "support/csv_table.h"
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
                                "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe "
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
  EXPECT_EQ(folder.names(),
            (std::set<std::string>{"checkpoint", "checkpoint.previous", "history.csv", "log",
                                   "parameters.prm", "report.html", "result.json",
                                   "shape_derivatives.csv", "solution.vtu", "surface.csv",
                                   "wall_derivatives.csv"}));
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

TEST_F(Program, StopsAtASignalAndResumesWithItsSavedSettings)
{
  const std::string signaller =
      R"(sh -c '"$@" & until [ -e checkpoint ]; do sleep 0.01; done; kill $!; wait $!' sh)";
  EXPECT_EQ(run("--airfoil naca2412 --alpha 2 --tolerance 1e-12 --output .", signaller), 3);
  EXPECT_TRUE(has("result.json", "told to stop"));
  EXPECT_EQ(run("--resume --tolerance 1e-2 --output .", two_ranks), 0);
  EXPECT_TRUE(has("result.json", R"("title": "NACA 2412")"));
  EXPECT_EQ(run("--resume --output elsewhere"), 2);
}

TEST_F(Program, KeepsASecondRunOutOfItsFolderUntilTheFirstIsKilled)
{
  const std::string intruder = R"(sh -c '"$@" --tolerance 1e-12 > first &
      until [ -e checkpoint ]; do sleep 0.01; done
      "$@" --mach 0.3; status=$?; kill -9 $!; wait; exit $status' sh)";
  EXPECT_EQ(run("--output .", intruder), 2);
  EXPECT_TRUE(has("log", "Another run is writing into '.'"));
  EXPECT_TRUE(has("parameters.prm", "1e-12"));
  EXPECT_EQ(run("--resume --tolerance 1e-2 --output ."), 0);
}

TEST_F(Program, RefusesToBeOneOfManyCopiesAndTakesTheCoresOfItsTask)
{
  const std::string task = "SLURM_STEP_NUM_TASKS=4 SLURM_CPUS_PER_TASK=2";
  EXPECT_EQ(run("--tolerance 1e-2 --output .", task), 2);
  EXPECT_TRUE(has("log", "srun --mpi=pmix"));
  EXPECT_EQ(folder.names(), std::set<std::string>{"log"});

  EXPECT_EQ(run("--tolerance 1e-2 --output .", task + " FULMAR_SEPARATE_TASKS=1"), 0);
  EXPECT_TRUE(std::regex_search(folder.read("parameters.prm"), std::regex("Threads += 2\n")));
}

TEST_F(Program, NeedsFewMoreIterationsForHexahedraOnSixRanks)
{
  const auto iterations = [&](const std::string &launcher)
  {
    run("--set Geometry/Domain=sphere --mach 0.3 --target drag --set Adaptation/Mode=fixed "
        "--set Discretization/Degree=0 --set 'Geometry/First mesh fineness=3' --output .",
        launcher);
    return std::stod(tests::parse_csv(folder.read("history.csv")).at(0).at("linear_iterations"));
  };
  const double alone = iterations("");
  EXPECT_LT(iterations("'" FULMAR_MPIEXEC "' -n 6"), 1.5 * alone);
}

TEST_F(Program, RefusesBadFilesOnEveryRankAndKeepsEarlierResults)
{
  std::filesystem::create_directory(folder.path / "output");
  for (const auto &[name, text] :
       {std::pair("output/result.json", "earlier"),
        {"crossed.dat", "1 0\n0.75 -0.05\n0.25 0.06\n0 0\n0.25 -0.06\n0.75 0.05\n1 0\n"},
        {"nan.dat", "1 0\n0.5 0.06\n0 nan\n0.5 -0.06\n1 0\n"},
        {"empty.dat", ""},
        {"short.su2", "NDIME= 2\nNELEM= 4\n5 0 1 2\n"},
        {"inverted.su2", "NDIME= 2\nNELEM= 3\n5 0 1 3\n5 1 2 3\n5 2 0 3\nNPOIN= 4\n0 0\n1 0\n0 "
                         "1\n0.7 0.7\nNMARK= 0\n"},
        {"typo.prm", "subsection Goal\n set Tolerence = 1e-3\nend\n"}})
    std::ofstream(folder.path / name) << text;
  for (const auto &[arguments, cause] :
       {std::pair("--airfoil crossed.dat", "cross"),
        {"--airfoil nan.dat", "line 3"},
        {"--airfoil empty.dat", "empty.dat"},
        {"--airfoil naca0012 --airfoil naca2412", "overlap"},
        {"--mesh short.su2", "short.su2"},
        {"--mesh inverted.su2", "inverted"},
        {"--set 'Goal/Volume integrand=rho*('", "Volume integrand"},
        {"typo.prm", "Did you mean 'Goal/Tolerance'"}})
  {
    EXPECT_EQ(run(arguments, two_ranks), 2) << arguments;
    EXPECT_TRUE(has("log", cause));
  }
  EXPECT_EQ(folder.read("output/result.json"), "earlier");
}

TEST_F(Program, ReadsACaseFileInUtf16)
{
  std::string text = "\xFF\xFE";
  for (const char letter : std::string("subsection Flow\r\n  set Mach = 0.35\r\nend\r\n"))
    text += {letter, '\0'};
  std::ofstream(folder.path / "wide.prm") << text;
  EXPECT_EQ(run("wide.prm --check"), 0);
  EXPECT_TRUE(has("log", "Mach 0.35"));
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
