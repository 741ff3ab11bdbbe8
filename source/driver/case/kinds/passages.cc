#include "passages.h"

#include <fulmar/physics/outputs.h>

#include "driver/case/boundary_names.h"
#include "geometry/cells/periodic_edges.h"
#include "geometry/curves/message_text.h"
#include "physics/far_field.h"
#include "physics/passage_outputs.h"

namespace fulmar::internal
{
namespace
{
/// The integral of the outward normal over some boundaries.
Direction<2> area_vector(const Domain &domain, const BoundaryIds &ids)
{
  Direction<2> sum;
  for (const BoundaryPiece &piece : domain)
    if (ids.count(piece.boundary_id) != 0)
      sum += dealii::cross_product_2d(piece.curve->position(1) - piece.curve->position(0));
  return sum;
}

bool is_cascade(const FlowCase<2> &flow_case)
{
  const CaseGeometry &geometry = flow_case.geometry;
  return is_periodic(geometry.mesh.domain) && !geometry.is_axisymmetric &&
         flow_case.has_uniform_stream && !with_conditions(geometry.boundaries, {"outlet"}).empty();
}

std::map<std::string, CaseOutput<2>>
nozzle_outputs(const Settings &settings, const NozzleUnits &units, const BoundaryIds &outlets)
{
  const auto output = [](const double factor, const auto &functional, const double scale)
  {
    CaseOutput<2> scaled_output{scaled_functional<2>(factor, functional)};
    scaled_output.scale = scale;
    return scaled_output;
  };
  OutputContext<2> context;
  context.outlets = outlets;
  const auto force = thrust(outlets, settings.nozzle.back_pressure / units.pressure);
  const double usual_force = settings.nozzle.total_pressure * units.throat_area;
  return {{"thrust", output(units.pressure, force, usual_force)},
          {"thrust_coefficient", output(units.pressure / usual_force, force, 1)},
          {"discharge_coefficient",
           output(1 / units.throat_area, functionals<2>().create("mass_flow", context), 1)}};
}
} // namespace

bool is_passage_output(const std::string &name)
{
  return (std::string(", ") + passage_output_names + ',').find(", " + name + ',') !=
         std::string::npos;
}

void hold_upstream_state(FlowCase<2> &flow_case)
{
  const CaseGeometry &geometry = flow_case.geometry;
  const FreeStream<2> &stream = flow_case.free_stream;
  const BoundaryIds inlets = with_conditions(geometry.boundaries, {"inlet"});
  const BoundaryIds outlets = with_conditions(geometry.boundaries, {"outlet"});
  if (!(is_cascade(flow_case) ||
        geometry.surroundings.kind == Surroundings::Kind::endless_passage) ||
      !flow_case.has_uniform_stream || inlets.empty() || outlets.empty())
    return;
  const Direction<2> velocity = stream.gas.velocity(stream.state());
  const Direction<2> entrance = area_vector(geometry.mesh.domain, inlets);
  const double inflow = -velocity * entrance;
  const double outflow = velocity * area_vector(geometry.mesh.domain, outlets);
  if (inflow >= entrance.norm() || !(inflow > 0 && outflow > 0))
    return;
  if (stream.mach >= 1)
    throw InputError("The stream is supersonic, but its part along the axis has Mach " +
                     rounded(inflow / entrance.norm(), 3) +
                     ". The blades' waves then run far upstream and choose the angle there, which "
                     "Fulmar does not model. Give a subsonic stream, or a supersonic axial speed.");
  if (flow_case.has_back_pressure)
  {
    flow_case.notes.emplace_back("The inlet has the total state and the angle of the free stream, "
                                 "and Boundaries/Outlet pressure decides its Mach number.");
    return;
  }

  flow_case.holds_upstream_state = true;
  flow_case.notes.emplace_back("The free stream is the flow far upstream.");
  for (const auto id : inlets)
    flow_case.problem.boundaries[id] = std::make_shared<FarField<2>>(stream.gas, stream.state());
  for (const auto id : outlets)
    flow_case.problem.boundaries[id] = mass_flux_outlet(stream.gas, inflow / outflow * velocity);
}

void add_passage_outputs(const Settings &settings, const NozzleUnits &units,
                         const std::vector<std::string> &asked, FlowCase<2> &flow_case)
{
  const CaseGeometry &geometry = flow_case.geometry;
  const FreeStream<2> &stream = flow_case.free_stream;
  const BoundaryIds outlets = with_conditions(geometry.boundaries, {"outlet"});
  std::map<std::string, CaseOutput<2>> own;
  if (flow_case.is_nozzle)
  {
    own = nozzle_outputs(settings, units, outlets);
    CaseOutput<2> &mass_flow = flow_case.outputs.at("mass_flow");
    mass_flow.functional = scaled_functional(units.mass_flux, mass_flow.functional);
    mass_flow.scale = units.mass_flux * units.throat_area;
  }
  if (is_cascade(flow_case))
  {
    const MixedOutFlow mixed{outlets, area_vector(geometry.mesh.domain, outlets), stream};
    own["loss_coefficient"] = {mixed.loss_coefficient()};
    own["exit_angle"] = {mixed.angle()};
    own["exit_angle"].scale = 180 / dealii::numbers::PI;
  }
  if (flow_case.is_nozzle || (flow_case.has_uniform_stream && !outlets.empty() &&
                              std::count(asked.begin(), asked.end(), "total_pressure_loss") != 0))
    own["total_pressure_loss"] = {total_pressure_loss(outlets, stream.gas, stream.state())};
  flow_case.outputs.merge(own);
}
} // namespace fulmar::internal
