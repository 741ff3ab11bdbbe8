
#include <fulmar/driver/flow_case.h>
#include <fulmar/geometry/first_mesh.h>
#include <fulmar/geometry/load_section.h>
#include <fulmar/physics/point_vortex.h>
#include <fulmar/physics/walls.h>

#include <boost/format.hpp>

namespace fulmar::internal
{
namespace
{
Point2 quarter_chord(const Section &section)
{
  return section.leading_edge + (section.trailing_edge - section.leading_edge) / 4;
}

FreeStream<2> make_free_stream(const Settings &settings, const Section &section)
{
  const Settings::Geometry &geometry = settings.geometry;
  const bool has_unit_chord = std::abs(section.chord() - 1) <= 0.02;

  FreeStream<2> free_stream;
  free_stream.gas.gamma = settings.flow.gamma;
  free_stream.mach = settings.flow.mach;
  free_stream.angle = settings.flow.alpha * dealii::numbers::PI / 180;
  free_stream.reference_length = has_unit_chord ? 1 : section.chord();
  free_stream.moment_centre = has_unit_chord ? Point2(0.25, 0) : quarter_chord(section);
  if (geometry.reference_length > 0)
    free_stream.reference_length = geometry.reference_length;
  if (!geometry.moment_centre.empty())
    free_stream.moment_centre = {geometry.moment_centre[0], geometry.moment_centre[1]};
  return free_stream;
}

void describe_flow(const Settings &settings, const double radius, FlowCase &flow_case)
{
  const FreeStream<2> &free_stream = flow_case.free_stream;
  flow_case.notes.push_back(
      (boost::format("Mach %g at %g degrees. Reference length %g, moment about (%g, %g).") %
       free_stream.mach % settings.flow.alpha % free_stream.reference_length %
       free_stream.moment_centre[0] % free_stream.moment_centre[1])
          .str());
  flow_case.notes.push_back(
      (boost::format("The far field is at %g chords. The answer is for %s.") % radius %
       (flow_case.truncation ? "the unbounded flow" : "that domain, not for the unbounded flow"))
          .str());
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
  const LoadedSection loaded = load_section(settings.geometry.airfoil);
  const Section &section = loaded.section;

  FlowCase result;
  result.notes.push_back(loaded.summary);
  for (const std::string &warning : loaded.warnings)
    result.notes.push_back("Warning: " + warning);

  const FreeStream<2> &free_stream = result.free_stream = make_free_stream(settings, section);
  const Gas<2> &gas = result.problem.gas = free_stream.gas;
  for (const char *name : {"lift", "drag", "moment"})
    result.outputs[name] = functionals<2>().create(
        name, {free_stream, wall_id, settings.discretization.consistent_functional});

  EulerProblem<2> &problem = result.problem;
  problem.flux = numerical_fluxes<2>().create(settings.discretization.flux, gas);
  problem.boundaries[wall_id] = walls<2>().create(settings.discretization.wall, gas, problem.flux);
  const bool has_vortex = settings.discretization.far_field == "vortex" && free_stream.mach < 1;
  problem.boundaries[far_field_id] = std::make_shared<FarField<2>>(
      has_vortex ? point_vortex_far_field(free_stream, quarter_chord(section))
                 : FarField<2>(gas, free_stream.state()));
  if (has_vortex)
    problem.lift = result.outputs["lift"];

  double radius = settings.geometry.far_field_radius;
  if (radius == 0)
  {
    radius = TruncatedDomain::radius_for(settings.goal.tolerance * free_stream.reference_length /
                                             section.chord(),
                                         free_stream.mach, has_vortex);
    result.truncation = {free_stream.mach, has_vortex, radius};
  }
  result.chord = section.chord();
  describe_flow(settings, radius, result);
  result.first_mesh = first_mesh(section, quarter_chord(section), radius * section.chord(),
                                 settings.geometry.first_mesh_fineness);
  return result;
}
} // namespace fulmar::internal
