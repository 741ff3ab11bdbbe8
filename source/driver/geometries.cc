#include "geometries.h"

#include <fulmar/base/expression.h>
#include <fulmar/geometry/bump_channel.h>
#include <fulmar/geometry/first_mesh.h>
#include <fulmar/geometry/load_section.h>
#include <fulmar/physics/truncated_domain.h>

#include <boost/format.hpp>

namespace fulmar::internal
{
namespace
{
/// In chords.
double unbounded_radius(const Settings &settings, const std::vector<Body> &bodies)
{
  const double mach = settings.flow.mach;
  // Each further element may bring as much lift again, and the error goes with its square.
  const double tolerance = settings.goal.tolerance *
                           make_free_stream(settings, bodies).reference_length / bodies[0].chord() /
                           std::pow(bodies.size(), 3);
  return TruncatedDomain::radius_for(tolerance, mach,
                                     settings.discretization.far_field == "vortex" && mach < 1);
}

CaseGeometry airfoil_geometry(const Settings &settings)
{
  std::vector<std::string> names = settings.geometry.more_elements;
  names.insert(names.begin(), settings.geometry.airfoil);

  CaseGeometry result;
  std::vector<Section> sections;
  for (const auto &[section, summary, warnings] : load_sections(names))
  {
    const auto id = element_id(sections.size());
    sections.push_back(section);
    add_notes(result, summary, warnings);
    result.boundaries.push_back(
        {id, names.size() == 1 ? "airfoil" : "element " + std::to_string(sections.size()), "wall"});
    result.bodies.push_back(
        {{id}, section.leading_edge, section.trailing_edge, section.has_sharp_trailing_edge});
  }
  result.boundaries.push_back({far_field_id, "far field", "far field"});

  if (settings.geometry.far_field_radius == 0)
    result.truncation_radius = unbounded_radius(settings, result.bodies);
  const double radius = result.truncation_radius.value_or(settings.geometry.far_field_radius);
  result.notes.push_back((boost::format("The far field is at %g chords.") % radius).str());
  const Body &first = result.bodies[0];
  result.mesh = first_mesh(sections, first.quarter_chord(), radius * first.chord(),
                           settings.geometry.first_mesh_fineness);
  return result;
}

CaseGeometry duct(TriangleMesh mesh, const std::string &lower_wall, const std::string &upper_wall)
{
  CaseGeometry result;
  result.mesh = std::move(mesh);
  result.boundaries = {{wall_id, lower_wall, "wall"},
                       {ceiling_id, upper_wall, "wall"},
                       {inlet_id, "inlet", "inlet"},
                       {outlet_id, "outlet", "outlet"}};
  result.force_boundaries = {wall_id};
  return result;
}

CaseGeometry bump_geometry(const Settings &settings)
{
  if (settings.flow.mach >= 1 || settings.flow.alpha != 0)
    throw InputError("The gaussian bump has a subsonic inlet along the x axis. Set Flow/Mach below "
                     "1 and Flow/Alpha to 0.");
  return duct(bump_channel(settings.geometry.first_mesh_fineness), "floor", "ceiling");
}

CaseGeometry channel_geometry(const Settings &settings)
{
  const auto height = [](const std::string &parameter, const std::string &text) -> WallHeight {
    return [formula = Expression(parameter, text, {"x"})](const double x) { return formula(&x); };
  };
  const Settings::Geometry &geometry = settings.geometry;
  return duct(channel_mesh(height("Geometry/Floor", geometry.floor),
                           height("Geometry/Ceiling", geometry.ceiling), geometry.extent[0],
                           geometry.extent[1], geometry.first_mesh_fineness),
              "floor", "ceiling");
}

CaseGeometry annulus_geometry(const Settings &settings)
{
  const Settings::Geometry &geometry = settings.geometry;
  return duct(
      annulus_sector_mesh(geometry.extent[0], geometry.extent[1], geometry.first_mesh_fineness),
      "inner", "outer");
}
} // namespace

const Registry<CaseGeometry, const Settings &> &geometries()
{
  static const auto registry = []
  {
    Registry<CaseGeometry, const Settings &> domains("domain");
    for (const auto &[name, make] : {std::pair("airfoil", airfoil_geometry),
                                     {"gaussian bump", bump_geometry},
                                     {"channel", channel_geometry},
                                     {"annulus", annulus_geometry}})
      domains.add(name, [make = make](const Settings &settings)
                  { return std::make_shared<CaseGeometry>(make(settings)); });
    return domains;
  }();
  return registry;
}

CaseGeometry make_geometry(const Settings &settings)
{
  return settings.geometry.mesh.empty() ? *geometries().create(settings.geometry.domain, settings)
                                        : mesh_geometry(settings);
}

FreeStream<2> make_free_stream(const Settings &settings, const std::vector<Body> &bodies)
{
  FreeStream<2> free_stream;
  free_stream.gas.gamma = settings.flow.gamma;
  free_stream.mach = settings.flow.mach;
  free_stream.angle = settings.flow.alpha * dealii::numbers::PI / 180;
  free_stream.moment_centre = {0.25, 0};
  if (!bodies.empty() && std::abs(bodies[0].chord() - 1) > 0.02)
  {
    free_stream.reference_length = bodies[0].chord();
    free_stream.moment_centre = bodies[0].quarter_chord();
  }

  const Settings::Geometry &geometry = settings.geometry;
  if (geometry.reference_length > 0)
    free_stream.reference_length = geometry.reference_length;
  if (!geometry.moment_centre.empty())
    free_stream.moment_centre = {geometry.moment_centre[0], geometry.moment_centre[1]};
  return free_stream;
}
} // namespace fulmar::internal
