#include <fulmar/assemblers/shock_capturing.h>
#include <fulmar/driver/flow_case.h>
#include <fulmar/geometry/bump_channel.h>
#include <fulmar/geometry/first_mesh.h>
#include <fulmar/geometry/load_section.h>
#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/point_vortex.h>
#include <fulmar/physics/walls.h>

#include <boost/format.hpp>

namespace fulmar::internal
{
namespace
{
/// Everything but the mesh and the boundaries other than the body.
FlowCase flow_past_body(const Settings &settings, const double chord, const Point2 &quarter_chord)
{
  const Settings::Geometry &geometry = settings.geometry;
  const bool has_unit_chord = std::abs(chord - 1) <= 0.02;

  FlowCase result;
  result.chord = chord;
  FreeStream<2> &free_stream = result.free_stream;
  free_stream.gas.gamma = settings.flow.gamma;
  free_stream.mach = settings.flow.mach;
  free_stream.angle = settings.flow.alpha * dealii::numbers::PI / 180;
  free_stream.reference_length = has_unit_chord ? 1 : chord;
  free_stream.moment_centre = has_unit_chord ? Point2(0.25, 0) : quarter_chord;
  if (geometry.reference_length > 0)
    free_stream.reference_length = geometry.reference_length;
  if (!geometry.moment_centre.empty())
    free_stream.moment_centre = {geometry.moment_centre[0], geometry.moment_centre[1]};
  result.notes.push_back(
      (boost::format("Mach %g at %g degrees. Reference length %g, moment about (%g, %g).") %
       free_stream.mach % settings.flow.alpha % free_stream.reference_length %
       free_stream.moment_centre[0] % free_stream.moment_centre[1])
          .str());

  const Settings::Discretization &choices = settings.discretization;
  for (const char *name : {"lift", "drag", "moment"})
    result.outputs[name] =
        functionals<2>().create(name, {free_stream, wall_id, choices.consistent_functional});

  EulerProblem<2> &problem = result.problem;
  problem.gas = free_stream.gas;
  problem.flux = numerical_fluxes<2>().create(choices.flux, problem.gas);
  problem.shock_capturing = shock_capturings<2>().create(choices.shock_capturing);
  problem.boundaries[wall_id] = walls<2>().create(choices.wall, problem.gas, problem.flux);
  return result;
}

FlowCase airfoil_case(const Settings &settings)
{
  const LoadedSection loaded = load_section(settings.geometry.airfoil);
  const Section &section = loaded.section;
  const Point2 centre = section.leading_edge + (section.trailing_edge - section.leading_edge) / 4;
  FlowCase result = flow_past_body(settings, section.chord(), centre);
  result.notes.insert(result.notes.begin(), loaded.summary);
  for (const std::string &warning : loaded.warnings)
    result.notes.push_back("Warning: " + warning);

  const FreeStream<2> &free_stream = result.free_stream;
  const bool has_vortex = settings.discretization.far_field == "vortex" && free_stream.mach < 1;
  result.problem.boundaries[far_field_id] =
      std::make_shared<FarField<2>>(has_vortex ? point_vortex_far_field(free_stream, centre)
                                               : FarField<2>(free_stream.gas, free_stream.state()));
  if (has_vortex)
    result.problem.lift = result.outputs["lift"];

  double radius = settings.geometry.far_field_radius;
  if (radius == 0)
  {
    const double tolerance = settings.goal.tolerance * free_stream.reference_length / result.chord;
    radius = TruncatedDomain::radius_for(tolerance, free_stream.mach, has_vortex);
    result.truncation = {free_stream.mach, has_vortex, radius};
  }
  result.notes.push_back(
      (boost::format("The far field is at %g chords. The answer is for %s.") % radius %
       (result.truncation ? "the unbounded flow" : "that domain, not for the unbounded flow"))
          .str());
  result.first_mesh =
      first_mesh(section, centre, radius * result.chord, settings.geometry.first_mesh_fineness);
  return result;
}

FlowCase bump_case(const Settings &settings)
{
  if (settings.flow.mach >= 1 || settings.flow.alpha != 0)
    throw InputError(
        "The gaussian bump has a subsonic inlet along the x axis. Set Flow/Mach below 1 "
        "and Flow/Alpha to 0.");
  FlowCase result = flow_past_body(settings, 1, {});
  result.notes.insert(result.notes.begin(), "The Gaussian bump. Forces are those on the floor.");
  const FreeStream<2> &free_stream = result.free_stream;
  auto &boundaries = result.problem.boundaries;
  boundaries[ceiling_id] = boundaries[wall_id];
  boundaries[inlet_id] = total_pressure_inlet<2>(free_stream.gas, free_stream.state());
  boundaries[outlet_id] = pressure_outlet(free_stream.gas, free_stream.pressure());
  result.first_mesh = bump_channel(settings.geometry.first_mesh_fineness);
  return result;
}
} // namespace

double FlowCase::far_field_error(const LevelResult &level) const
{
  if (!truncation)
    return 0;
  const double to_chord = free_stream.reference_length / chord;
  return truncation->error(to_chord * level.coefficients.at("lift").value,
                           to_chord * level.coefficients.at("drag").value) /
         to_chord;
}

FlowCase make_flow_case(const Settings &settings)
{
  return settings.geometry.domain == "airfoil" ? airfoil_case(settings) : bump_case(settings);
}
} // namespace fulmar::internal
