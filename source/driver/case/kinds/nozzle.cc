#include "nozzle.h"

#include <boost/format.hpp>

#include "driver/case/boundary_names.h"
#include "driver/case/geometry_samples.h"
#include "geometry/curves/message_text.h"
#include "physics/nozzle_theory.h"

namespace fulmar::internal
{
namespace
{
/// Where a line along y crosses a duct.
struct DuctSection
{
  double x = 0;
  double area = 0;
  double floor = INFINITY;
  double ceiling = -INFINITY;
};

DuctSection section_at(const CaseGeometry &geometry, const double x)
{
  const TriangleMesh &mesh = geometry.mesh;
  DuctSection section{x};
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    const bool is_floor = mesh.vertices[edge.vertices[0]][0] <= x;
    if (is_floor == (mesh.vertices[edge.vertices[1]][0] <= x))
      continue;
    const Curve &curve = *mesh.domain[edge.piece].curve;
    auto [first, last] = edge.parameters;
    for (unsigned int step = 0; step < 50; ++step)
    {
      const double middle = (first + last) / 2;
      ((curve.position(middle)[0] <= x) == is_floor ? first : last) = middle;
    }
    const double y = curve.position(first)[1];
    section.area +=
        (is_floor ? -1 : 1) * (geometry.is_axisymmetric ? dealii::numbers::PI * y * y : y);
    section.floor = std::min(section.floor, y);
    section.ceiling = std::max(section.ceiling, y);
  }
  return section;
}

/// Evenly spaced, from the inlets to the outlets.
std::vector<DuctSection> duct_sections(const CaseGeometry &geometry)
{
  const auto ends_of = [&](const char *condition)
  { return boundary_vertices(geometry, with_conditions(geometry.boundaries, {condition})); };
  double first = -INFINITY;
  double last = INFINITY;
  for (const Point2 &vertex : ends_of("inlet"))
    first = std::max(first, vertex[0]);
  for (const Point2 &vertex : ends_of("outlet"))
    last = std::min(last, vertex[0]);
  if (!(first < last && std::isfinite(last - first)) || !ends_of("far field").empty())
    throw InputError("A nozzle runs along x from an inlet to an outlet, and has no far field. The "
                     "boundaries are: " +
                     describe_boundaries(geometry.boundaries) +
                     ". Give such a mesh, or set Geometry/Domain to channel.");

  constexpr unsigned int n_steps = 400;
  std::vector<DuctSection> sections;
  for (unsigned int i = 0; i <= n_steps; ++i)
    sections.push_back(section_at(
        geometry, first + (last - first) * std::clamp(1. * i / n_steps, 1e-12, 1 - 1e-12)));
  return sections;
}

/// By trisection, which finds a throat with a corner too.
DuctSection find_throat(const CaseGeometry &geometry, const std::vector<DuctSection> &sections)
{
  const auto least = std::min_element(sections.begin(), sections.end(),
                                      [](const auto &a, const auto &b) { return a.area < b.area; });
  double left = (least == sections.begin() ? least : least - 1)->x;
  double right = (least + 1 == sections.end() ? least : least + 1)->x;
  for (unsigned int step = 0; step < 60; ++step)
  {
    const double third = (right - left) / 3;
    if (section_at(geometry, left + third).area < section_at(geometry, right - third).area)
      right -= third;
    else
      left += third;
  }
  return section_at(geometry, left);
}

/// The states of the sections, turned along lines that divide the duct in proportion.
StateField<2> first_guess(const Gas<2> &gas, const std::vector<DuctSection> &sections,
                          const std::vector<State<2>> &states)
{
  return [=](const Point2 &point)
  {
    const double step = (sections.back().x - sections[0].x) / (sections.size() - 1);
    const double place = std::clamp((point[0] - sections[0].x) / step, 0., sections.size() - 1.001);
    const auto k = static_cast<std::size_t>(place);
    State<2> w = scaled(k + 1 - place, states[k]);
    add(w, place - k, states[k + 1]);

    const DuctSection &before = sections[k];
    const DuctSection &after = sections[k + 1];
    const double share =
        std::clamp((point[1] - before.floor) / (before.ceiling - before.floor), 0., 1.);
    const Direction<2> along({step, (1 - share) * (after.floor - before.floor) +
                                        share * (after.ceiling - before.ceiling)});
    return gas.state(w[0], w[1] / w[0] * along / along.norm(), gas.pressure(w));
  };
}
} // namespace

NozzleUnits set_up_nozzle(const Settings &settings, FlowCase<2> &flow_case)
{
  const Settings::Nozzle &given = settings.nozzle;
  const Gas<2> &gas = flow_case.free_stream.gas;
  const State<2> reservoir = reservoir_state(gas);
  const std::vector<DuctSection> sections = duct_sections(flow_case.geometry);
  const DuctSection throat = find_throat(flow_case.geometry, sections);
  const double pressure_unit = given.total_pressure / gas.pressure(reservoir);
  const double speed_unit = std::sqrt(gas.gamma * given.gas_constant * given.total_temperature) /
                            gas.sound_speed(reservoir);

  // A supersonic outflow does not feel it, and no other is that low.
  const double back_pressure = std::max(given.back_pressure / pressure_unit, 1e-12);
  flow_case.is_nozzle = flow_case.has_back_pressure = true;
  flow_case.has_uniform_stream = flow_case.has_free_angle = false;
  flow_case.boundary_state = [reservoir](const Point2 & /*point*/) { return reservoir; };
  flow_case.outlet_pressure = [back_pressure](const Point2 & /*point*/) { return back_pressure; };

  std::vector<double> areas;
  areas.reserve(sections.size());
  for (const DuctSection &section : sections)
    areas.push_back(section.area);
  const QuasiOneDimensionalFlow theory(gas, areas, back_pressure);
  if (settings.flow.initial_state.empty())
    flow_case.initial_state = first_guess(gas, sections, theory.states);

  flow_case.notes.push_back(
      (boost::format("A %s nozzle, from a total pressure of %g and a total temperature of %g to a "
                     "pressure of %g. Its throat at x = %.4g has the %s %.9g.") %
       (flow_case.geometry.is_axisymmetric ? "round" : "plane") % given.total_pressure %
       given.total_temperature % given.back_pressure %
       (std::abs(throat.x) < 1e-6 * (sections.back().x - sections[0].x) ? 0 : throat.x) %
       (flow_case.geometry.is_axisymmetric ? "area" : "width") % throat.area)
          .str());
  flow_case.notes.push_back(
      "By one-dimensional theory it is " +
      (!theory.is_choked ? "subsonic"
       : theory.shock    ? "choked, with a shock near x = " + rounded(sections[*theory.shock].x, 3)
                         : "choked, without a shock inside") +
      '.');
  flow_case.notes.push_back((boost::format("Fields are in the units of the sonic state: %.9g for "
                                           "the pressure, and %.9g for the speed.") %
                             pressure_unit % speed_unit)
                                .str());
  return {pressure_unit, pressure_unit / speed_unit, throat.area};
}
} // namespace fulmar::internal
