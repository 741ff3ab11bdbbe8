#include "sample_meshes.h"
#include "sample_run.h"

namespace fulmar
{
namespace
{
/// Enough of a run to gather its warnings.
SampleRun first_mesh_run(std::vector<std::string> changes)
{
  changes.insert(changes.end(), {"Goal/Max levels=1", "Discretization/Degree=1"});
  return SampleRun(changes);
}
} // namespace

TEST(ReferenceValues, OfAUnitSectionNeedNoWarning)
{
  EXPECT_EQ(first_mesh_run({}).result.warnings, std::vector<std::string>());
}

TEST(ReferenceValues, NameTheUnitChordOfADeflectedFlap)
{
  const tests::ScratchFolder folder;
  const std::string section =
      on_moved_section(folder,
                       [](const Point2 &x)
                       {
                         const double behind = std::max(x[0] - 0.6, 0.);
                         return Point2(x[0] - 0.3 * behind * behind, x[1] - 0.6 * behind * behind);
                       });
  const SampleRun own = first_mesh_run({section, "Flow/Mach=0.1"});
  EXPECT_TRUE(own.warns("set Geometry/Reference length = 1"));
  const SampleRun unit = first_mesh_run(
      {section, "Flow/Mach=0.1", "Geometry/Reference length=1", "Geometry/Moment centre=0.25, 0"});
  EXPECT_FALSE(unit.warns("Geometry/"));
  EXPECT_NEAR(unit["lift"].value / own["lift"].value, std::hypot(0.952, 0.096), 2e-3);
}

TEST(ReferenceValues, NameTheQuarterChordOfAShiftedSection)
{
  const tests::ScratchFolder folder;
  const std::string section =
      on_moved_section(folder, [](const Point2 &x) { return Point2(x[0] - 0.4, x[1]); });
  EXPECT_TRUE(first_mesh_run({section}).warns("Geometry/Moment centre = -0.15"));
  EXPECT_TRUE(SampleRun({section, "Geometry/Moment centre=-0.15, 0", "Goal/Targets=moment"})
                  .meets("moment", true_moment));
}

TEST(ReferenceValues, NameTheChordOfHalfABodyInMillimetres)
{
  const tests::ScratchFolder folder;
  const SampleGrid grid{12, 4,
                        [](const unsigned int i, const unsigned int j)
                        {
                          const double x = 50. * i - 100;
                          const double floor = std::max(0., 5 - std::abs(x - 100) / 20);
                          return Point2(x, floor + (400 - floor) * j / 4);
                        },
                        [](const Point2 &middle, const unsigned int side) {
                          return side != 0 ? "farfield" : middle[1] > 0 ? "body" : "symmetry";
                        }};
  EXPECT_TRUE(
      first_mesh_run({on_grid(folder, grid), "Flow/Mach=2", "Flow/Alpha=0", "Goal/Targets=drag"})
          .warns("Geometry/Reference length = 200"));
}

TEST(IdleSettings, AreNamedInTheResultFileAndTheReport)
{
  const SampleRun run = first_mesh_run({"Geometry/Floor=0.1 * x", "Boundaries/Outlet pressure=0.7",
                                        "Adaptation/Mode=h", "Adaptation/Max degree=4",
                                        "Goal/Output boundaries=airfoil", "Output/Report=true"});
  for (const char *parameter : {"Geometry/Floor", "Boundaries/Outlet pressure",
                                "Adaptation/Max degree", "Goal/Output boundaries"})
  {
    const std::string warning = parameter + std::string(" has no effect");
    EXPECT_TRUE(run.warns(warning));
    EXPECT_TRUE(mentions(run.folder.read("report.html"), warning));
  }
}

TEST(UserMesh, TurnsTheStreamByItsAngleOffset)
{
  const tests::ScratchFolder folder;
  const SampleRun run({on_grid(folder, naca0012_grid("airfoil"), "AOA_OFFSET= 1\n"),
                       "Flow/Alpha=0.25", "Goal/Tolerance=1e-3"});
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_TRUE(run.warns("AOA_OFFSET"));
}

TEST(UserMesh, LosesItsBoundaryLayer)
{
  const tests::ScratchFolder folder;
  const SampleRun run({on_grid(folder, naca0012_grid("airfoil", 1e-6)), "Goal/Tolerance=1e-3"});
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_LT(run.result.levels[0].n_cells, 800u);
}

TEST(LowMachNumber, GivesTheIncompressibleLiftOfAJoukowskiSection)
{
  // z = s + 1 / s maps the circle about -0.1 through 1 to a section with c_l c = 8 pi R sin(alpha).
  const tests::ScratchFolder folder;
  const double chord = 2 + 1.2 + 1 / 1.2;
  std::ostringstream points;
  points << std::fixed << std::setprecision(12);
  for (unsigned int k = 0; k <= 200; ++k)
  {
    const std::complex<double> s = std::polar(1.1, k * M_PI / 100) - 0.1;
    const std::complex<double> z = (s + 1. / s - 2.) / chord + 1.;
    points << z.real() << ' ' << z.imag() << '\n';
  }
  const SampleRun run({"Geometry/Airfoil=" + saved(folder, "joukowski.dat", points.str()),
                       "Flow/Mach=1e-5", "Flow/Alpha=3", "Goal/Tolerance=3e-6"});
  EXPECT_TRUE(run.meets("lift", 8 * M_PI * 1.1 * std::sin(M_PI / 60) / chord));
  EXPECT_TRUE(run.holds("drag", 0));
  EXPECT_TRUE(run.warns("extrapolated"));
  EXPECT_TRUE(mentions(refusal({"Flow/Mach=0"}), "1e-6"));
}
} // namespace fulmar
