#include "case_kinds.h"

#include <boost/math/tools/minima.hpp>

#include "driver/case/boundary_names.h"
#include "driver/case/geometries.h"
#include "geometry/cells/periodic_edges.h"
#include "geometry/curves/message_text.h"
#include "geometry/import/periodic_links.h"

namespace fulmar::internal
{
namespace
{
void refuse_if(const bool is_faulty, const std::string &message)
{
  if (is_faulty)
    throw InputError(message);
}

bool has_angle(const Settings::Flow &flow)
{
  return flow.alpha != 0 || !flow.lifts.empty() ||
         std::any_of(flow.alphas.begin(), flow.alphas.end(), [](const double a) { return a != 0; });
}

void check_surroundings(const Settings &settings)
{
  const Settings::Geometry &given = settings.geometry;
  if (given.pitch == 0 && given.walls.empty())
    return;
  const std::string parameter = given.pitch > 0 ? "Geometry/Pitch" : "Geometry/Walls";
  refuse_if(given.pitch > 0 && !given.walls.empty(),
            "Geometry/Pitch and Geometry/Walls each bound the flow. Give only one of them.");
  refuse_if(!given.mesh.empty() || is_axisymmetric(settings) ||
                (given.domain != "airfoil" &&
                 (geometries().has(given.domain) || solid_domains().has(given.domain))),
            parameter + " is for plane sections, which Fulmar meshes itself. Give --airfoil, or "
                        "leave it out: a mesh has its own walls and periodic sides.");
  refuse_if(!given.walls.empty() && !settings.flow.lifts.empty(),
            "Flow/Lift does not search for the angle between Geometry/Walls. Sweep Flow/Alpha.");
}

void check_nozzle(const Settings &settings)
{
  const Settings::Nozzle &nozzle = settings.nozzle;
  double highest = nozzle.back_pressure;
  for (const double pressure : nozzle.back_pressures)
    highest = std::max(highest, pressure);
  if (!is_nozzle(settings))
    return refuse_if(highest > 0, "Nozzle/Back pressure needs a reservoir. Set Nozzle/Total "
                                  "pressure, or use Boundaries/Outlet pressure.");
  refuse_if(highest >= nozzle.total_pressure,
            "Nozzle/Back pressure is " + rounded(highest) +
                ", and not below the total pressure of " + rounded(nozzle.total_pressure) +
                ", so nothing can flow. Give both as absolute pressures, in one unit.");
  refuse_if(has_angle(settings.flow) || settings.flow.machs.size() > 1,
            "A nozzle has no free stream. Leave out Flow/Alpha, Flow/Lift and a list of Flow/Mach. "
            "A list of Nozzle/Back pressure makes a sweep.");
  refuse_if(!settings.boundaries.state.empty() || !settings.boundaries.outlet_pressure.empty() ||
                !settings.flow.exact_solution.empty(),
            "The subsection Nozzle gives the inlet's state and the outlet's pressure. Leave out "
            "Boundaries/State, Boundaries/Outlet pressure and Flow/Exact solution.");
}

void require_own_adaptor(const Settings &settings, const bool allows_forest, const char *subject)
{
  const std::string &adaptor = settings.adaptation.adaptor;
  refuse_if(adaptor != "remeshing" && !(allows_forest && adaptor == "forest"),
            "Adaptation/Adaptor is '" + adaptor + "', which does not take " + subject +
                ". Set it to remeshing.");
}

/// What lies on the axis needs no condition, as nothing passes there.
void find_axis(CaseGeometry &geometry)
{
  const TriangleMesh &mesh = geometry.mesh;
  BoundaryIds off_axis;
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    const Point2 &start = mesh.vertices[edge.vertices[0]];
    const double slack = 1e-9 * start.distance(mesh.vertices[edge.vertices[1]]);
    const auto [first, last] = edge.parameters;
    for (const double t : {first, (first + last) / 2})
    {
      const Point2 point = mesh.domain[edge.piece].curve->position(t);
      if (point[1] < -slack)
        throw InputError("The domain reaches below the axis, to " + rounded(point) +
                         ". An axisymmetric flow has the radius y >= 0. Give its upper half, or a "
                         "table of x and r with --body.");
      if (point[1] > slack)
        off_axis.insert(mesh.domain[edge.piece].boundary_id);
    }
  }
  for (CaseBoundary &boundary : geometry.boundaries)
    if (off_axis.count(boundary.id) == 0)
      boundary.condition = "symmetry";
}

void link_periodic_boundaries(const Settings &settings, CaseGeometry &geometry)
{
  const BoundaryIds ids = with_conditions(geometry.boundaries, {"periodic"});
  Domain &domain = geometry.mesh.domain;
  std::vector<bool> is_unlinked;
  for (BoundaryPiece &piece : domain)
  {
    const bool is_meant = ids.count(piece.boundary_id) != 0;
    if (piece.partner && !(is_meant && ids.count(domain[*piece.partner].boundary_id) != 0))
      piece.partner.reset();
    is_unlinked.push_back(is_meant && !piece.partner);
  }
  if (ids.empty())
    return;
  require_own_adaptor(settings, false, "periodic boundaries");
  try
  {
    link_periodic_sides(is_unlinked, geometry.mesh);
  }
  catch (const InputError &error)
  {
    throw InputError(error.what() +
                     (" The boundaries are: " + describe_boundaries(geometry.boundaries)) +
                     ". Boundaries/Conditions can change that.");
  }
  for (unsigned int piece = 0; piece < domain.size(); ++piece)
    if (geometry.is_axisymmetric && is_periodic(domain, piece))
      refuse_if(std::abs(period_of(domain, piece)[1]) > 1e-9 * period_of(domain, piece).norm(),
                "An axisymmetric flow can repeat only along its axis. Give the periodic "
                "boundaries at two radii other conditions.");
}
} // namespace

Settings completed_for_kind(Settings settings)
{
  check_surroundings(settings);
  check_nozzle(settings);
  refuse_if(is_axisymmetric(settings) && has_angle(settings.flow),
            "An axisymmetric flow runs along its axis, and has no lift. Leave out Flow/Alpha and "
            "Flow/Lift. A body at an angle needs a mesh in three dimensions.");

  Settings::Goal &goal = settings.goal;
  if (goal.targets == Settings::Goal().targets && is_nozzle(settings))
    goal.targets = {"thrust_coefficient", "discharge_coefficient"};
  if (goal.targets == Settings::Goal().targets && is_axisymmetric(settings))
    goal.targets = {"drag"};
  if (!goal.target_weights.empty())
    goal.target_weights.resize(goal.targets.size(), goal.target_weights[0]);

  if (is_nozzle(settings))
  {
    if (settings.flow.mach != Settings::Flow().mach && settings.flow.mach != 1)
      settings.warnings.emplace_back(
          "Flow/Mach has no effect, as a nozzle's pressures decide its flow.");
    settings.flow.mach = 1;
    settings.flow.machs.clear();
  }
  return settings;
}

void settle_boundaries(const Settings &settings, CaseGeometry &geometry)
{
  geometry.is_axisymmetric = geometry.is_axisymmetric || is_axisymmetric(settings);
  if (geometry.is_axisymmetric)
  {
    require_own_adaptor(settings, true, "an axisymmetric flow");
    refuse_if(settings.flow.alpha + geometry.angle_offset != 0,
              "An axisymmetric flow runs along its axis. Leave out Flow/Alpha and any AOA_OFFSET.");
    find_axis(geometry);
  }
  assign_conditions(settings.boundaries.conditions, geometry.boundaries);
  link_periodic_boundaries(settings, geometry);
}

double largest_cross_section(const Domain &domain, const BoundaryIds &ids)
{
  constexpr unsigned int n_steps = 200;
  double radius = 0;
  for (const BoundaryPiece &piece : domain)
    if (ids.count(piece.boundary_id) != 0)
    {
      const auto depth = [&](const double t) { return -piece.curve->position(t)[1]; };
      double best = 0;
      for (unsigned int i = 1; i <= n_steps; ++i)
        best = depth(1. * i / n_steps) < depth(best) ? 1. * i / n_steps : best;
      const auto [t, least] = boost::math::tools::brent_find_minima(
          depth, std::max(best - 1. / n_steps, 0.), std::min(best + 1. / n_steps, 1.), 26);
      radius = std::max({radius, -least, -depth(best)});
    }
  return dealii::numbers::PI * radius * radius;
}
} // namespace fulmar::internal
