#include <fulmar/adaptation/space_adaptor.h>
#include <fulmar/assemblers/shock_capturing.h>
#include <fulmar/driver/plugins.h>
#include <fulmar/driver/signals.h>
#include <fulmar/physics/differentiated.h>

#include <complex>

#include "sample_run.h"

namespace fulmar
{
namespace
{
/// The image of a circle through 1 under a map that leaves an edge of 18 degrees there.
class KarmanTrefftz : public Curve
{
public:
  static constexpr double radius = 1.1;
  static constexpr double power = 1.9;

  Point2 position(const double t) const override
  {
    // The square root undoes the map's power at both ends, so that the tangent does not vanish.
    const auto stretch = [](const double s) { return std::pow(s, 1 / power); };
    const double angle = -2 * M_PI * stretch(t) / (stretch(t) + stretch(1 - t));
    const std::complex<double> z = std::polar(radius, angle) + (1 - radius);
    const std::complex<double> ratio = t == 0 || t == 1 ? 0 : std::pow((z - 1.) / (z + 1.), power);
    const std::complex<double> image = power * (1. + ratio) / (1. - ratio);
    return {image.real(), image.imag()};
  }

  Vector2 tangent(const double t) const override
  {
    const double before = std::max(t - 1e-6, 0.);
    const double after = std::min(t + 1e-6, 1.);
    return (position(after) - position(before)) / (after - before);
  }

  double curvature(const double t) const override
  {
    const double middle = std::clamp(t, 0.01, 0.99);
    const Vector2 bend = (tangent(middle + 1e-3) - tangent(middle - 1e-3)) / 2e-3;
    return std::abs(internal::cross(tangent(middle), bend)) / std::pow(tangent(middle).norm(), 3);
  }
};

void register_hinge_moment(Plugins &plugins)
{
  const double hinge = plugins.declare_number("Hinge/Position", 0.5, "Along x.");
  plugins.plane.functionals.add(
      "hinge",
      [hinge](const OutputContext<2> &context)
      {
        const FreeStream<2> stream = context.free_stream;
        return make_boundary_integral(
            stream.gas, context.body,
            [=](const auto &flow, const BoundaryPoint<2> &point)
            {
              const double arm = point.position[1] * point.normal[0] -
                                 (point.position[0] - hinge) * point.normal[1];
              return (flow.pressure - stream.pressure()) / stream.dynamic_pressure() * arm;
            });
      });
}

void register_flux_and_wall(Plugins &plugins)
{
  plugins.plane.numerical_fluxes.add(
      "central",
      [](const Gas<2> &gas)
      {
        return make_numerical_flux<2>(
            [gas](const auto &inner, const auto &outer, const Direction<2> &normal)
            {
              auto flux = gas.flux(inner, normal);
              const auto other = gas.flux(outer, normal);
              for (unsigned int c = 0; c < flux.size(); ++c)
                flux[c] = (flux[c] + other[c] + inner[c] - outer[c]) / 2;
              return flux;
            });
      });
  plugins.plane.boundary_conditions.add(
      "stiff wall",
      [](const BoundaryContext<2> &context)
      {
        return make_boundary_condition<2>(
            [gas = context.free_stream.gas](const auto &w, const BoundaryPoint<2> &point)
            {
              const auto pressure =
                  gas.pressure(w) + w[1] * point.normal[0] + w[2] * point.normal[1];
              return std::decay_t<decltype(w)>{
                  {0., pressure * point.normal[0], pressure * point.normal[1], 0.}};
            },
            true);
      });
}

void register_actuator_disc(Plugins &plugins)
{
  const double force = plugins.declare_number("Disc/Force", 0.05, "Per unit of volume.");
  plugins.plane.source_terms.add(
      "disc",
      [force](const SourceContext<2> & /*context*/)
      {
        return make_source_term<2>(
            [force](const auto &w, const dealii::Point<2> &x)
            {
              const double f = x.distance({1.5, 0.5}) < 0.2 ? force : 0;
              return std::decay_t<decltype(w)>{{0., f, 0., f * w[1] / w[0]}};
            });
      });
}

Settings with_plugins(const std::function<void(Plugins &)> &setup)
{
  Settings settings = SampleRun::usual_settings();
  settings.plugins.setup = setup;
  return settings;
}
} // namespace

TEST(Plugins, NewTargetDrivesAdaptationWithABarThatHolds)
{
  const SampleRun run({"Goal/Targets=hinge", "Hinge/Position=0.75", "Goal/Tolerance=1e-5"},
                      MPI_COMM_WORLD, with_plugins(register_hinge_moment));
  EXPECT_TRUE(run.meets("hinge", true_moment + 0.5 * true_lift * std::cos(1.25 * M_PI / 180)));
  EXPECT_NE(run.folder.read("parameters.prm").find("set Position = 0.75"), std::string::npos);

  Settings without;
  EXPECT_THROW(set_parameter("Goal/Targets", "hinge", without), InputError);
}

TEST(Plugins, ActuatorDiscWithASharpRimMeetsTheMomentumTheorem)
{
  const auto run_with = [](const std::string &force)
  {
    return SampleRun({"Geometry/Domain=channel", "Geometry/Extent=1, 2", "Flow/Alpha=0",
                      "Flow/Source=disc", "Disc/Force=" + force, "Goal/Targets=boundary_integral",
                      "Goal/Output boundaries=inlet, outlet", "Goal/Tolerance=1e-3",
                      "Goal/Boundary integrand=(rho * u^2 + p) * nx"},
                     MPI_COMM_WORLD, with_plugins(register_actuator_disc));
  };
  EXPECT_TRUE(run_with("0.05").meets("boundary_integral", 0.05 * M_PI * 0.2 * 0.2));
  EXPECT_TRUE(run_with("0").claims_no_bar("boundary_integral", "zero at every quadrature point"));
  EXPECT_TRUE(mentions(refusal({"Flow/Source=disc"}), "Plugins/Libraries"));
}

TEST(HostedParameters, AreDeclaredAndParsedInAnySubsectionBesideTheApplicationsOwn)
{
  Settings settings = with_plugins(register_hinge_moment);
  settings.flow.mach = 0.3;
  dealii::ParameterHandler handler;
  handler.declare_entry("Mach", "7");
  handler.enter_subsection("Aerodynamics");
  declare_parameters(handler, settings);
  handler.leave_subsection();
  handler.parse_input_from_string(R"(set Mach = 9
    subsection Aerodynamics
      subsection Goal
        set Targets = hinge, drag
      end
      subsection Hinge
        set Position = 0.8
      end
    end)");

  handler.enter_subsection("Aerodynamics");
  parse_parameters(handler, settings);
  EXPECT_EQ(settings.flow.mach, 0.3);
  EXPECT_EQ(settings.goal.targets, (std::vector<std::string>{"hinge", "drag"}));
  EXPECT_EQ(settings.plugins.parameters.at("Hinge/Position"), "0.8");

  handler.parse_input_from_string("subsection Flow\nset Mach = 0.6\nset Gamma = 0.5\nend");
  EXPECT_THROW(parse_parameters(handler, settings), InputError);
  EXPECT_EQ(settings.flow.mach, 0.3);
}

TEST(Plugins, NewFluxAndWallGiveTheTrueLift)
{
  EXPECT_TRUE(
      SampleRun({"Discretization/Flux=central", "Boundaries/Conditions=airfoil: stiff wall"},
                MPI_COMM_WORLD, with_plugins(register_flux_and_wall))
          .meets("lift", true_lift));
}

TEST(Plugins, NewGeometryHasTheLiftOfItsConformalMap)
{
  const auto setup = [](Plugins &plugins)
  {
    plugins.geometries.add(
        "trefftz",
        [](const Settings &settings)
        {
          const auto curve = std::make_shared<KarmanTrefftz>();
          return std::make_shared<CaseGeometry>(
              geometry_around({{"", {curve}, curve->position(0.5), curve->position(0)}}, settings));
        });
  };
  const SampleRun run({"Geometry/Domain=trefftz", "Geometry/Reference length=4", "Flow/Mach=0.02"},
                      MPI_COMM_WORLD, with_plugins(setup));
  EXPECT_NEAR(run["lift"].value, 2 * M_PI * KarmanTrefftz::radius * std::sin(1.25 * M_PI / 180),
              2e-4)
      << run.log;
}

TEST(Plugins, NewShockCapturingAndAdaptorAreChosenByName)
{
  std::set<std::string> used;
  const auto setup = [&](Plugins &plugins)
  {
    plugins.plane.shock_capturings.add("mine",
                                       [&, built_in = plugins.plane]
                                       {
                                         used.insert("viscosity");
                                         return built_in.shock_capturings.create("none");
                                       });
    plugins.adaptors.add("mine",
                         [&, built_in = plugins.adaptors](const AdaptorContext &context)
                         {
                           used.insert("adaptor");
                           return built_in.create("remeshing", context);
                         });
  };
  const SampleRun run(
      {"Discretization/Shock capturing=mine", "Adaptation/Adaptor=mine", "Goal/Tolerance=1e-2"},
      MPI_COMM_WORLD, with_plugins(setup));
  EXPECT_TRUE(run.meets("lift", true_lift));
  EXPECT_EQ(used.size(), 2u);
}

TEST(Plugins, AreRefusedWhenTheyClashOrCannotBeLoaded)
{
  const auto twice = [](Plugins &plugins)
  {
    register_hinge_moment(plugins);
    register_hinge_moment(plugins);
  };
  EXPECT_THROW(validate(with_plugins(twice)), InputError);
  EXPECT_THROW(
      validate(with_plugins([](Plugins &plugins) { plugins.declare_number("Flow/Mach", 1, ""); })),
      InputError);

  Settings settings = with_plugins(register_hinge_moment);
  EXPECT_THROW(set_parameter("Hinge/Position", "aft", settings), InputError);
  settings.plugins.parameters["Hinge/Positon"] = "1";
  EXPECT_THROW(validate(settings), InputError);
  settings = {};
  settings.plugins.libraries = {"missing.so"};
  EXPECT_THROW(validate(settings), InputError);
}

TEST(SignalsParallel, TellOfEachLevelWhileAnotherRunDoesNoHarm)
{
  const SampleRun alone({"Goal/Tolerance=1e-3"});
  std::vector<double> lifts;
  std::vector<std::uint64_t> unknowns;
  Signals signals;
  signals.level_finished.connect(
      [&](const unsigned int index, const LevelResult &level)
      {
        lifts.push_back(level.coefficients.at("lift").value);
        if (index == 0)
          SampleRun({"Flow/Gamma=1.2", "Geometry/Airfoil=naca4412", "Goal/Max levels=2",
                     "Solver/Threads=2"},
                    MPI_COMM_SELF);
      });
  signals.solution_2d.connect([&](const LevelSolution<2> &solution)
                              { unknowns.push_back(solution.dof_handler.n_dofs()); });
  std::ostringstream log;
  simulate(alone.settings, MPI_COMM_WORLD, log, signals);

  ASSERT_EQ(lifts.size(), alone.result.levels.size());
  for (unsigned int k = 0; k < lifts.size(); ++k)
  {
    EXPECT_EQ(lifts[k], alone.result.levels[k].coefficients.at("lift").value);
    EXPECT_EQ(unknowns[k], alone.result.levels[k].n_unknowns);
  }
}
} // namespace fulmar
