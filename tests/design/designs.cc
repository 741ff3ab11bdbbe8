#include <fulmar/design/optimize.h>

#include "design/design_input.h"
#include "driver/run/flight_point.h"
#include "driver/sample_run.h"
#include "geometry/sections/load_section.h"
#include "support/csv_table.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
/// A design in a scratch folder, from the NACA0012 at Mach 0.5 and 1.25 degrees.
struct SampleDesign
{
  explicit SampleDesign(const std::vector<std::string> &changes)
      : settings(SampleRun::usual_settings())
  {
    settings.output.folder = folder.path;
    settings.output.fields = false;
    settings.goal.tolerance = 1e-3;
    settings.design.modes = 2;
    for (const std::string &change : changes)
      set_parameter(change.substr(0, change.find('=')), change.substr(change.find('=') + 1),
                    settings);
  }

  DesignResult run(const DesignSignals &signals = {})
  {
    return optimize(settings, MPI_COMM_WORLD, log, signals);
  }

  std::string refusal()
  {
    try
    {
      run();
    }
    catch (const InputError &error)
    {
      return error.what();
    }
    return "It was accepted.";
  }

  /// Runs optimized.dat from cold, at the first flight condition of a result.
  SampleRun rerun(const DesignResult &result, const std::string &targets) const
  {
    Settings flow;
    flow.geometry.airfoil = folder.path / "optimized.dat";
    flow.flow.mach = result.points.at(0).mach;
    flow.flow.alpha = result.points[0].alpha;
    flow.goal.tolerance = settings.goal.tolerance / 2;
    return SampleRun({"Goal/Targets=" + targets}, MPI_COMM_WORLD, flow);
  }

  tests::ScratchFolder folder;
  Settings settings;
  std::ostringstream log;
};

void expect_gains_beyond_bars(const DesignResult &result)
{
  const DesignStep *present = nullptr;
  for (const DesignStep &step : result.steps)
  {
    if (step.outcome == "accepted")
    {
      EXPECT_GT(std::abs(present->objective - step.objective), present->error + step.error)
          << step.number;
    }
    if (step.outcome != "rejected" && step.outcome != "failed")
      present = &step;
  }
}
} // namespace

TEST(ShapeGradientsParallel, AgreeAlongTheWallOnMovedMeshesAndWithRuns)
{
  const tests::ScratchFolder folder;
  const ShapeSpace space(tabulate(load_section("naca1410").section), {2, true, 0});
  const Eigen::VectorXd direction = Eigen::VectorXd::LinSpaced(space.size(), 0.3, 1);
  ShapeGradients along_wall;
  ShapeGradients on_meshes;
  const auto solve = [&](const double distance)
  {
    Settings settings = SampleRun::usual_settings();
    settings.goal = {{"lift", "boundary_integral"}, 2e-5, 500000, 30, {}, {}, "cp^2 * x", ""};
    settings.output.folder = folder.path;
    settings.geometry.airfoil = folder.path / "shape.dat";
    OutputFolder(folder.path, MPI_COMM_WORLD)
        .write("shape.dat", [&](std::ostream &stream)
               { stream << space.shape(distance * direction).text("Section"); });
    std::ostringstream log;
    const Signals none;
    Session session(settings, MPI_COMM_WORLD, log, none);
    const auto inspect = [&](const internal::Run<2> &run, Level<2> &level, LevelResult & /*best*/)
    {
      if (distance != 0)
        return;
      along_wall = gradients_along_wall({"lift"}, run, level, space);
      on_meshes =
          gradients_on_moved_meshes(settings.goal.targets, run, level, space, 0 * direction);
    };
    return solve_flight_point(settings, session, folder.path, inspect).best.coefficients;
  };
  solve(0);
  EXPECT_LT((along_wall.at("lift") - on_meshes.at("lift")).norm(),
            0.01 * on_meshes.at("lift").norm());
  constexpr double step = 1e-3;
  const auto ahead = solve(step);
  const auto behind = solve(-step);
  for (const auto &[name, gradient] : on_meshes)
  {
    const double slope = (ahead.at(name).value - behind.at(name).value) / (2 * step);
    EXPECT_NEAR(gradient.dot(direction), slope, 0.01 * std::abs(slope)) << name;
  }
}

TEST(ShapeGradients, AgreeAlongTheWallAndOnMovedMeshesThroughAShock)
{
  const tests::ScratchFolder folder;
  const ShapeSpace space(tabulate(load_section("naca1411").section), {4, true, 0});
  const Eigen::VectorXd unchanged = Eigen::VectorXd::Zero(space.size());
  Settings settings = SampleRun::usual_settings();
  settings.flow.mach = 0.75;
  settings.goal.tolerance = 1e-4;
  settings.output.folder = folder.path;
  settings.geometry.airfoil = folder.path / "shape.dat";
  std::ofstream(settings.geometry.airfoil) << space.shape(unchanged).text("Section");

  std::ostringstream log;
  const Signals none;
  Session session(settings, MPI_COMM_WORLD, log, none);
  Eigen::VectorXd along_wall;
  Eigen::VectorXd on_meshes;
  const auto inspect = [&](const internal::Run<2> &run, Level<2> &level, LevelResult & /*best*/)
  {
    EXPECT_TRUE(level.has_shocks());
    along_wall = gradients_along_wall({"lift"}, run, level, space).at("lift");
    on_meshes = gradients_on_moved_meshes({"lift"}, run, level, space, unchanged).at("lift");
  };
  solve_flight_point(settings, session, folder.path, inspect);
  EXPECT_LT((along_wall - on_meshes).norm(), 0.01 * on_meshes.norm());
}

TEST(Design, RemovesAShockAtItsLiftAndKeepsTheSectionsSize)
{
  SampleDesign design({"Flow/Mach=0.73", "Flow/Lift=0.5", "Design/Minimize=drag", "Design/Modes=6",
                       "Goal/Targets=lift, drag"});
  const DesignResult result = design.run();
  ASSERT_EQ(result.status, Status::converged) << design.log.str();
  EXPECT_GT(result.steps[0].objective, 5e-3);
  expect_gains_beyond_bars(result);

  const SampleRun again = design.rerun(result, "lift, drag");
  const Coefficient &drag = result.points[0].best.coefficients.at("drag");
  EXPECT_LT(again["drag"].value, 1.5e-3);
  EXPECT_NEAR(again["drag"].value, drag.value, *again["drag"].error + *drag.error);
  EXPECT_NEAR(again["lift"].value, 0.5, 2e-3);
  const SectionTable first = tabulate(load_section("naca0012").section);
  const SectionTable last = tabulate(load_section(design.folder.path / "optimized.dat").section);
  EXPECT_GE(last.smooth_area(), first.smooth_area() - 1e-6);
  EXPECT_GE(last.smooth_thickness(), first.smooth_thickness() - 1e-6);
  EXPECT_EQ(tests::parse_csv(design.folder.read("design_history.csv")).size(), result.steps.size());
}

TEST(DesignParallel, RaisesAWeightedLiftUpToABoundOnTheMoment)
{
  SampleDesign design({"Flow/Mach=0.5, 0.3", "Design/Weights=1, 3", "Design/Maximize=lift",
                       "Design/Min moment=-0.03", "Design/Max displacement=0.02", "Design/Modes=1",
                       "Goal/Tolerance=3e-3"});
  const DesignResult result = design.run();
  ASSERT_EQ(result.status, Status::converged) << design.log.str();
  // The lift at Mach 0.3 is from the full potential equation's 0.50955 at 4 degrees.
  EXPECT_NEAR(result.steps[0].objective, (true_lift + 3 * 0.50955 * 1.25 / 4) / 4,
              result.steps[0].error + 3e-4);
  ASSERT_EQ(result.points.size(), 2u);
  EXPECT_GT(result.points[0].best.coefficients.at("lift").value, true_lift + 0.05);
  EXPECT_NEAR(design.rerun(result, "moment")["moment"].value, -0.027, 6e-3);
}

TEST(Design, GoesOnAfterAStopAsIfThereWereNone)
{
  const std::vector<std::string> options = {"Design/Minimize=moment",
                                            "Design/Max displacement=0.005", "Goal/Tolerance=3e-3"};
  const DesignResult whole = SampleDesign(options).run();
  SampleDesign design(options);
  unsigned int n_steps = 0;
  const DesignResult stopped =
      design.run({[&](const DesignStep &) { ++n_steps; }, [&] { return n_steps == 2; }});
  EXPECT_EQ(stopped.status, Status::limit);
  EXPECT_TRUE(mentions(design.folder.read("result.json"), "--resume"));
  EXPECT_EQ(load_section(design.folder.path / "optimized.dat").section.pieces.size(), 2u);

  design.settings.output.resume = true;
  design.settings.flow.mach = 0.4;
  EXPECT_TRUE(mentions(design.refusal(), "Flow/Mach was '0.5'"));
  design.settings.flow.mach = 0.5;
  const DesignResult resumed = design.run();
  EXPECT_EQ(resumed.status, Status::converged);
  EXPECT_EQ(resumed.steps.size(), whole.steps.size());
  EXPECT_EQ(resumed.coordinates, whole.coordinates);
}

TEST(Design, ResumesTheStoredCheckpointOfFormat1)
{
  SampleDesign design({"Design/Minimize=moment", "Design/Max displacement=0.005",
                       "Goal/Tolerance=3e-3", "Flow/Lift=0.2", "Design/Max moment=0.1",
                       "Output/Resume=true"});
  std::filesystem::copy(FULMAR_SOURCE_DIR "/tests/design/format_1", design.folder.path);
  const std::string text = design.folder.read("design_checkpoint.json");
  const DesignResult result = design.run();
  EXPECT_EQ(result.status, Status::converged) << design.log.str();
  EXPECT_EQ(result.steps.at(1).objective, decode_record(text).steps.at(1).objective);
  EXPECT_LT(result.points.at(0).best.coefficients.at("moment").value,
            result.steps[0].objective - 0.02);

  // A damaged record is read or refused, and nothing else.
  tests::RandomNumbers random("damage");
  const DesignCase own(design.settings, decode_record(text).start);
  unsigned int n_refused = 0;
  for (unsigned int trial = 0; trial < 300; ++trial)
    try
    {
      const std::size_t place = text.find_first_of(",[{", random.below(text.size() / 2));
      const std::size_t end = std::min(text.find(text[place], place + 1), text.size());
      n_refused += fits(decode_record(std::string(text).erase(place, end - place)), own) ? 0 : 1;
    }
    catch (const InputError &)
    {
      ++n_refused;
    }
  EXPECT_GT(n_refused, 280u);
}

TEST(Design, StartsFromARunInItsOwnFolder)
{
  SampleDesign design({"Design/Minimize=drag", "Goal/Tolerance=3e-3"});
  const SampleRun earlier({"Output/Folder=" + design.folder.path.string()});
  design.settings.solver.start = design.folder.path;
  const DesignResult result = design.run();
  EXPECT_EQ(result.status, Status::converged) << result.message;
  EXPECT_EQ(result.steps.at(0).n_unknowns, earlier.result.best.n_unknowns);
}

TEST(Design, SaysWhatCannotBeMetAndKeepsTheEarlierShape)
{
  SampleDesign design({"Design/Minimize=drag", "Design/Min moment=0.5",
                       "Design/Max displacement=0.005", "Goal/Tolerance=3e-3"});
  std::ofstream(design.folder.path / "optimized.dat") << "earlier";
  const DesignResult result = design.run();
  EXPECT_EQ(result.status, Status::limit);
  EXPECT_TRUE(mentions(result.message, "The constraints cannot be met"));
  EXPECT_TRUE(result.coordinates.empty());
  EXPECT_EQ(design.folder.names().count("optimized.dat"), 0u);
  EXPECT_EQ(design.folder.names().count("closest.dat"), 1u);
  EXPECT_EQ(design.folder.read("optimized.previous.dat"), "earlier");
}

TEST(Design, RefusesBadInputBeforeItWrites)
{
  for (const auto &[words, changes] : std::map<std::string, std::vector<std::string>>{
           {"No section meets these bounds", {"Design/Max thickness=0.05", "Design/Min area=0.08"}},
           {"at least 0.2 and at most 0.1", {"Design/Min moment=0.2", "Design/Max moment=0.1"}},
           {"one objective", {"Design/Maximize=lift"}},
           {"one plane section", {"Geometry/Domain=channel"}},
           {"fixes the lift", {"Design/Minimize=lift", "Flow/Lift=0.3"}},
           {"each of 2 flight conditions", {"Flow/Mach=0.3, 0.4", "Design/Weights=1"}},
           {"cannot be an objective", {"Design/Minimize=entropy_error"}},
           {"cannot be opened", {"Design/Minimize=", "Design/Pressures=nowhere.csv"}}})
  {
    std::vector<std::string> all = {"Design/Minimize=drag"};
    all.insert(all.end(), changes.begin(), changes.end());
    SampleDesign design(all);
    EXPECT_TRUE(mentions(design.refusal(), words));
    EXPECT_TRUE(design.folder.names().empty()) << words;
  }
  EXPECT_TRUE(mentions(refusal({"Design/Minimize=drag"}), "optimize()"));
}
} // namespace fulmar::internal
