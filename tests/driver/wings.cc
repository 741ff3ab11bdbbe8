#include "sample_run.h"
#include "support/csv_table.h"
#include "support/sample_solids.h"
#include "support/sample_wings.h"

namespace fulmar
{
namespace
{
SampleRun rectangular_wing(const std::string &text, const std::string &tolerance)
{
  const tests::ScratchFolder folder;
  return SampleRun({"Geometry/Wing=" + tests::written_wing(folder, text), "Flow/Mach=0.2",
                    "Flow/Alpha=3", "Goal/Tolerance=" + tolerance, "Output/Stations=1, 7"});
}

std::vector<double> column_of(const SampleRun &run, const char *file, const char *name)
{
  std::vector<double> values;
  for (const tests::CsvRow &row : tests::parse_csv(run.folder.read(file)))
    values.push_back(std::stod(row.at(name)));
  return values;
}

/// By lifting-surface theory a thin rectangle of aspect ratio 4 has 3.61 per radian. Mach 0.2 adds
/// 1.2 %, and a thickness of 12 % about two thirds of the 10 % that it adds in the plane.
constexpr double rectangle_lift = 3.61 * 1.012 * 1.06 * 3 * dealii::numbers::PI / 180;
} // namespace

TEST(WingsParallel, HaveTheLiftOfTheory)
{
  const SampleRun run = rectangular_wing(
      tests::avl_header(1) + tests::avl_surface("Wing", "", {"0 0 0 1 0", "0 2 0 1 0"}), "2e-2");
  EXPECT_TRUE(run.meets("lift", rectangle_lift));
  EXPECT_NEAR(run["lift"].value, rectangle_lift, 0.04 * rectangle_lift);
  EXPECT_NEAR(run["lift"].d_alpha.value_or(0), run["lift"].value / 3, 0.05 * rectangle_lift / 3);
  EXPECT_EQ(run["rolling_moment"].value, 0);
  EXPECT_TRUE(run.warns("without thickness"));
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
  {
    EXPECT_TRUE(mentions(run.log, "A sharp trailing edge runs from (1, 0, 0) to (1, 2, 0)"));
    EXPECT_TRUE(mentions(run.log, "tip is not unique"));
  }
}

TEST(WingsParallel, HaveALoadingThatAddsUpToTheLift)
{
  // At twice this tolerance, the cells of the nose may be too large for a cut through them.
  const SampleRun run = rectangular_wing(
      tests::avl_header(1) + tests::avl_surface("Wing", "", {"0 0 0 1 0", "0 2 0 1 0"}), "1e-2");
  const std::vector<double> spans = column_of(run, "loading.csv", "span");
  const std::vector<double> loads = column_of(run, "loading.csv", "loading");
  double integral = spans.at(0) * loads[0];
  for (std::size_t k = 1; k < spans.size(); ++k)
    integral += (spans[k] - spans[k - 1]) * (loads[k] + loads[k - 1]) / 2;
  EXPECT_NEAR(integral / 2, run["lift"].uncorrected, 0.02 * rectangle_lift);

  // The second station lies beyond the tip.
  const std::vector<double> pressures = column_of(run, "stations.csv", "cp");
  EXPECT_EQ(column_of(run, "stations.csv", "span").back(), 1);
  EXPECT_NEAR(*std::max_element(pressures.begin(), pressures.end()), 1, 0.15);
  EXPECT_EQ(column_of(run, "stations.csv", "side")
                .at(std::min_element(pressures.begin(), pressures.end()) - pressures.begin()),
            1);
}

TEST(Wings, BesideThePlaneOfSymmetryRollByTheirLiftTimesTheirArm)
{
  const SampleRun run = rectangular_wing(
      tests::avl_header() + tests::avl_surface("Wing", "", {"0 1 0 1 0", "0 5 0 1 0"}), "3e-2");
  EXPECT_TRUE(run.meets("lift", rectangle_lift));
  EXPECT_TRUE(run.holds("side_force", 0));
  EXPECT_NEAR(std::abs(run["rolling_moment"].value), 3 * run["lift"].value, 0.03 * rectangle_lift);
  EXPECT_TRUE(run["yawing_moment"].d_alpha);
}

TEST(Wings, WithASweptBluntEdgeGetNoBar)
{
  namespace occ = gmsh::model::occ;
  const auto build = []
  {
    const std::array corners = {occ::addPoint(0, 0, 0), occ::addPoint(1, 0, 0.05),
                                occ::addPoint(1, 0, -0.05)};
    const int loop = occ::addCurveLoop({occ::addLine(corners[0], corners[1]),
                                        occ::addLine(corners[1], corners[2]),
                                        occ::addLine(corners[2], corners[0])});
    gmsh::vectorpair made;
    occ::extrude({{2, occ::addPlaneSurface({loop})}}, 0.5, 1, 0, made);
  };
  const tests::ScratchFolder folder;
  const SampleRun run({"Geometry/CAD=" + tests::written_by_gmsh(folder, "blunt.step", build),
                       "Flow/Mach=0.3", "Flow/Alpha=0", "Discretization/Degree=1",
                       "Goal/Max levels=1", "Geometry/Far field radius=5"});
  EXPECT_TRUE(run.claims_no_bar("drag", "is blunt"));
}

TEST(Wings, RefuseSettingsThatDoNotFit)
{
  const std::string wing = "Geometry/Wing=" FULMAR_SOURCE_DIR "/prm/wing.avl";
  EXPECT_TRUE(mentions(refusal({wing, "Geometry/Up=y"}), "along z"));
  EXPECT_TRUE(mentions(refusal({"Geometry/Wing=" FULMAR_SOURCE_DIR "/prm/wing.prm"}), "line 4"));
  EXPECT_TRUE(mentions(refusal({"Geometry/Wing=missing.avl"}), "missing.avl"));
}
} // namespace fulmar
