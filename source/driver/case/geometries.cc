#include "geometries.h"

#include "base/expression.h"
#include "geometry/generation/bump_channel.h"
#include "geometry/sections/load_section.h"

namespace fulmar::internal
{
namespace
{
CaseGeometry airfoil_geometry(const Settings &settings)
{
  std::vector<std::string> names = settings.geometry.more_elements;
  names.insert(names.begin(), settings.geometry.airfoil);

  CaseGeometry read;
  std::vector<Section> sections;
  for (const auto &[section, summary, warnings] : load_sections(names))
  {
    sections.push_back(section);
    add_notes(read, summary, warnings);
  }
  CaseGeometry result = geometry_around(sections, settings);
  result.notes.insert(result.notes.begin(), read.notes.begin(), read.notes.end());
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

/// Adds a point in each smooth stretch of a formula, down to 1e-9 of an interval.
void add_probes(const Expression &formula, const double first, const double last,
                std::vector<double> &probes)
{
  constexpr std::size_t most_rough_stretches = 1000;
  std::vector<Interval> rough = {{first, last}};
  for (unsigned int depth = 0; depth < 30 && rough.size() <= most_rough_stretches; ++depth)
    for (const Interval &stretch : std::exchange(rough, {}))
    {
      const double middle = probes.emplace_back((stretch.lower + stretch.upper) / 2);
      if (formula.range(&stretch).roughness.needs_division())
        rough.insert(rough.end(), {{stretch.lower, middle}, {middle, stretch.upper}});
    }
}

CaseGeometry channel_geometry(const Settings &settings)
{
  const Settings::Geometry &geometry = settings.geometry;
  std::vector<double> probes;
  const auto height = [&](const std::string &parameter, const std::string &text) -> WallHeight
  {
    const Expression formula(parameter, text, {"x"});
    add_probes(formula, geometry.extent[0], geometry.extent[1], probes);
    return [formula](const double x) { return formula(&x); };
  };
  const WallHeight floor = height("Geometry/Floor", geometry.floor);
  const WallHeight ceiling = height("Geometry/Ceiling", geometry.ceiling);
  std::sort(probes.begin(), probes.end());
  return duct(channel_mesh(floor, ceiling, geometry.extent[0], geometry.extent[1],
                           geometry.first_mesh_fineness, probes),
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
    for (const auto &[name, make] : {std::pair("airfoil", &airfoil_geometry),
                                     {"gaussian bump", bump_geometry},
                                     {"channel", channel_geometry},
                                     {"annulus", annulus_geometry}})
      domains.add(name, [make = make](const Settings &settings)
                  { return std::make_shared<CaseGeometry>(make(settings)); });
    return domains;
  }();
  return registry;
}

FreeStream<2> make_free_stream(const Settings &settings, const std::vector<Body> &bodies,
                               const double angle_offset)
{
  FreeStream<2> free_stream;
  free_stream.gas.gamma = settings.flow.gamma;
  free_stream.mach = settings.flow.mach;
  free_stream.angle = (settings.flow.alpha + angle_offset) * dealii::numbers::PI / 180;
  free_stream.moment_centre = {0.25, 0};
  if (!bodies.empty() && std::abs(bodies[0].chord() - 1) > unit_chord_slack)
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
