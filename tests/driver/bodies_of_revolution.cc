#include <fulmar/driver/plugins.h>
#include <fulmar/physics/differentiated.h>

#include "sample_meshes.h"
#include "sample_run.h"

namespace fulmar
{
namespace
{
SampleRun along_axis(const std::vector<std::string> &changes, Settings start = {})
{
  return SampleRun(changes, MPI_COMM_WORLD, std::move(start));
}

/// An ellipsoid of unit length, from its nose to an angle.
std::string on_spheroid(const tests::ScratchFolder &folder, const double diameter,
                        const double last_angle = M_PI)
{
  std::ostringstream text;
  text << std::setprecision(15);
  for (unsigned int k = 0; k <= 120; ++k)
    text << -std::cos(k * last_angle / 120) / 2 << ' '
         << diameter * std::sin(k * last_angle / 120) / 2 << '\n';
  return "Geometry/Body=" + saved(folder, "spheroid.dat", text.str());
}

/// The least and the highest pressure coefficient on the wall.
std::array<double, 2> pressure_range(const SampleRun &run)
{
  std::istringstream rows(run.folder.read("surface.csv"));
  std::array<double, 2> range = {{INFINITY, -INFINITY}};
  for (std::string row; std::getline(rows, row);)
    if (double x = 0, y = 0, cp = 0; std::sscanf(row.c_str(), "%lf,%lf,%lf", &x, &y, &cp) == 3)
      range = {{std::min(range[0], cp), std::max(range[1], cp)}};
  return range;
}

/// Its radial velocity is odd in r, and the rest is even.
State<2> ring_state(const Point2 &x)
{
  return Gas<2>().state(1 + 0.2 * std::sin(2 * x[0]) * std::cos(2 * x[1]),
                        Point2(0.5 + 0.1 * std::cos(3 * x[1]), 0.1 * std::sin(2 * x[1]) * x[0]),
                        0.7 + 0.1 * std::cos(2 * x[0] + x[1] * x[1]));
}

/// The divergence in cylindrical coordinates, by central differences of fourth order.
State<2> ring_divergence(const Point2 &x)
{
  constexpr double step = 1e-3;
  const Gas<2> gas;
  State<2> sum = internal::scaled(1 / x[1], gas.flux(ring_state(x), Point2(0, 1)));
  sum[2] -= gas.pressure(ring_state(x)) / x[1];
  for (const Point2 &axis : {Point2(1, 0), Point2(0, 1)})
    for (const auto &[shift, weight] : {std::pair(1., 8.), {-1., -8.}, {2., -1.}, {-2., 1.}})
      internal::add(sum, weight / (12 * step), gas.flux(ring_state(x + shift * step * axis), axis));
  return sum;
}
} // namespace

TEST(BodiesOfRevolution, GiveAManufacturedSolutionAtFullOrderUpToTheAxis)
{
  Settings start;
  start.flow.exact_solution = "1 + 0.2 * sin(2 * x) * cos(2 * y); 0.5 + 0.1 * cos(3 * y); "
                              "0.1 * sin(2 * y) * x; 0.7 + 0.1 * cos(2 * x + y^2)";
  start.plugins.setup = [](Plugins &plugins)
  {
    plugins.plane.source_terms.add("manufactured",
                                   [](const SourceContext<2> & /*context*/)
                                   {
                                     return make_source_term<2>(
                                         [](const auto & /*w*/, const Point2 &x)
                                         { return ring_divergence(x); });
                                   });
  };
  start.flow.source = "manufactured";
  start.boundaries.conditions = {"ceiling: far field", "inlet: far field", "outlet: far field"};
  std::vector<double> errors;
  for (const std::string fineness : {"2", "4"})
    errors.push_back(
        along_axis({"Geometry/Domain=channel", "Geometry/Axisymmetric=true", "Geometry/Extent=0,1",
                    "Adaptation/Mode=fixed", "Discretization/Degree=3",
                    "Goal/Targets=density_error", "Geometry/First mesh fineness=" + fineness},
                   start)["density_error"]
            .value);
  EXPECT_GT(std::log2(errors[0] / errors[1]), 3.8);
}

TEST(BodiesOfRevolution, GiveTaylorAndMaccollsCones)
{
  EXPECT_TRUE(along_axis({}, SampleRun::shipped("cone.prm")).meets("drag", 0.10447086));

  const tests::ScratchFolder folder;
  const SampleRun run =
      along_axis({"Geometry/Body=" + saved(folder, "cone.dat", "0 0\n250 90.99255856655\n250 0\n"),
                  "Flow/Mach=2", "Goal/Tolerance=1e-4"});
  EXPECT_TRUE(run.meets("drag", 0.32554531));
  EXPECT_TRUE(mentions(run.log, "bear the free stream's pressure"));
  EXPECT_EQ(run["lift"].value, 0);
}

TEST(BodiesOfRevolutionParallel, GiveASphereNoDragAndItsPotentialFlow)
{
  const tests::ScratchFolder folder;
  const SampleRun run =
      along_axis({on_spheroid(folder, 1), "Flow/Mach=0.3", "Goal/Tolerance=1e-7"});
  EXPECT_TRUE(run.meets("drag", 0));
  EXPECT_TRUE(run.result.warnings.empty()) << run.log;
  EXPECT_NEAR(pressure_range(run)[1], (std::pow(1 + 0.2 * 0.09, 3.5) - 1) / (0.7 * 0.09), 1e-2);

  const SampleRun slow =
      along_axis({on_spheroid(folder, 1), "Flow/Mach=0.02", "Goal/Tolerance=1e-6"});
  EXPECT_NEAR(pressure_range(slow)[0], -1.25, 3e-3);
}

TEST(BodiesOfRevolution, GiveAPointedSpindleNoDrag)
{
  const tests::ScratchFolder folder;
  std::ostringstream text;
  for (unsigned int k = 0; k <= 50; ++k)
    text << k / 50. << ' ' << 0.2 * k * (50 - k) / 2500 << '\n';
  EXPECT_TRUE(along_axis({"Geometry/Body=" + saved(folder, "spindle.dat", text.str()),
                          "Flow/Mach=0.6", "Goal/Tolerance=1e-6"})
                  .meets("drag", 0));
}

TEST(BodiesOfRevolution, AreSolvedOnForestsToo)
{
  const tests::ScratchFolder folder;
  const SampleRun run =
      along_axis({on_spheroid(folder, 1), "Flow/Mach=0.1", "Adaptation/Adaptor=forest"});
  EXPECT_TRUE(run.meets("drag", 0));
  EXPECT_NEAR(pressure_range(run)[0], -1.25, 0.03);
}

TEST(BodiesOfRevolution, BringABluntNoseToRayleighsPitotPressure)
{
  const tests::ScratchFolder folder;
  const SampleRun run =
      along_axis({on_spheroid(folder, 1, M_PI / 2), "Flow/Mach=4", "Goal/Tolerance=6e-4"});
  EXPECT_EQ(run.result.status, Status::converged) << run.log;
  EXPECT_NEAR((1 + 11.2 * pressure_range(run)[1]) / 21.068081, 1, 5e-3);
}

TEST(BodiesOfRevolution, SayWhatTheyAssumeOfABaseInSlowFlow)
{
  const tests::ScratchFolder folder;
  // The forebody of an endless cylinder has no drag.
  const SampleRun run = along_axis({on_spheroid(folder, 0.4, M_PI / 2), "Flow/Mach=0.4"});
  EXPECT_TRUE(run.meets("drag", 0));
  EXPECT_TRUE(run.warns("flat base"));
}

TEST(BodiesOfRevolution, RefuseWhatHasNoAxis)
{
  const tests::ScratchFolder folder;
  const std::string sphere = on_spheroid(folder, 1);
  EXPECT_TRUE(mentions(refusal({sphere}), "runs along its axis"));
  EXPECT_TRUE(mentions(refusal({sphere, "Flow/Alpha=0", "Flow/Lift=0.1"}), "has no lift"));
  EXPECT_TRUE(mentions(refusal({sphere, "Flow/Alpha=0", "Geometry/Span=1"}), "plane domain"));
  EXPECT_TRUE(mentions(refusal({sphere, "Flow/Alpha=0", "Geometry/Pitch=1"}), "plane sections"));
  EXPECT_TRUE(mentions(refusal({"Geometry/Axisymmetric=true", "Flow/Alpha=0"}), "below the axis"));
}
} // namespace fulmar
