#include "case_formulas.h"

#include <fulmar/physics/flow_expressions.h>

#include <sstream>

namespace fulmar::internal
{
namespace
{
// Formulas are tried away from the vertices, where they may well be singular.

std::vector<Point2> cell_samples(const CaseGeometry &geometry)
{
  const TriangleMesh &mesh = geometry.mesh;
  std::vector<Point2> points;
  points.reserve(mesh.triangles.size());
  for (const auto &[a, b, c] : mesh.triangles)
    points.emplace_back(0.31 * mesh.vertices[a] + 0.33 * mesh.vertices[b] +
                        0.36 * mesh.vertices[c]);
  return points;
}

using BoundaryFilter = std::function<bool(const CaseBoundary &)>;

BoundaryIds filtered_ids(const std::vector<CaseBoundary> &boundaries,
                         const BoundaryFilter &is_wanted)
{
  BoundaryIds wanted;
  for (const CaseBoundary &boundary : boundaries)
    if (is_wanted(boundary))
      wanted.insert(boundary.id);
  return wanted;
}

std::vector<BoundaryPoint<2>> boundary_samples(const CaseGeometry &geometry,
                                               const BoundaryFilter &is_wanted)
{
  const BoundaryIds wanted = filtered_ids(geometry.boundaries, is_wanted);
  std::vector<BoundaryPoint<2>> points;
  for (const BoundaryEdge &edge : geometry.mesh.boundary_edges)
    if (const BoundaryPiece &piece = geometry.mesh.domain[edge.piece];
        wanted.count(piece.boundary_id) != 0)
      for (const double share : {0.03, 0.47, 0.97})
      {
        const double t = (1 - share) * edge.parameters[0] + share * edge.parameters[1];
        const Vector2 tangent = piece.curve->tangent(t);
        points.push_back(
            {piece.curve->position(t), dealii::cross_product_2d(tangent) / tangent.norm()});
      }
  return points;
}

const dealii::Point<3> inner_unit_point(0.31, 0.33, 0.36);

std::vector<dealii::Point<3>> cell_samples(const SolidGeometry &geometry)
{
  std::vector<dealii::Point<3>> points;
  points.reserve(geometry.blocks->blocks.size());
  for (const Block<3> &block : geometry.blocks->blocks)
    points.push_back(map_point(*geometry.blocks, block, inner_unit_point));
  return points;
}

/// Their normals are rough.
std::vector<BoundaryPoint<3>> boundary_samples(const SolidGeometry &geometry,
                                               const BoundaryFilter &is_wanted)
{
  const BoundaryIds wanted = filtered_ids(geometry.boundaries, is_wanted);
  std::vector<BoundaryPoint<3>> points;
  for (const Block<3> &block : geometry.blocks->blocks)
    for (unsigned int face = 0; face < block.boundary_ids.size(); ++face)
      if (wanted.count(block.boundary_ids[face]) != 0)
      {
        dealii::Point<3> on_face = inner_unit_point;
        on_face[face / 2] = face % 2;
        const dealii::Point<3> position = map_point(*geometry.blocks, block, on_face);
        const Direction<3> outward =
            position - map_point(*geometry.blocks, block, inner_unit_point);
        points.push_back({position, outward / outward.norm()});
      }
  return points;
}

template <int dim>
void require(const bool holds, const std::string &subject, const char *fault,
             const dealii::Point<dim> &position)
{
  if (holds)
    return;
  std::ostringstream message;
  message << subject << ' ' << fault << " at ";
  for (unsigned int d = 0; d < dim; ++d)
    message << (d == 0 ? "(" : ", ") << position[d];
  message << "). Mend the formula.";
  throw InputError(message.str());
}

template <int dim>
void check_state(const std::string &parameter, const Gas<dim> &gas, const StateField<dim> &state,
                 const dealii::Point<dim> &position)
{
  const State<dim> w = state(position);
  require(gas.is_physical(w) && std::isfinite(dot(w, w)), parameter,
          "is not a finite state with positive density and pressure", position);
}
} // namespace

template <int dim>
CaseFormulas<dim>::CaseFormulas(const Settings &settings, const FreeStream<dim> &free_stream,
                                const GeometryIn<dim> &geometry)
{
  const Gas<dim> &gas = free_stream.gas;
  const auto state_in_cells = [&](const std::string &parameter, const std::string &text)
  {
    StateField<dim> state = state_expression(parameter, text, free_stream);
    for (const dealii::Point<dim> &position : cell_samples(geometry))
      check_state(parameter, gas, state, position);
    return state;
  };

  initial_state = [w = free_stream.state()](const dealii::Point<dim> & /*position*/) { return w; };
  outlet_pressure = [p = free_stream.pressure()](const dealii::Point<dim> & /*position*/)
  { return p; };
  if (!settings.flow.exact_solution.empty())
  {
    initial_state = exact_solution =
        state_in_cells("Flow/Exact solution", settings.flow.exact_solution);
    outlet_pressure = [gas, state = exact_solution](const dealii::Point<dim> &position)
    { return gas.pressure(state(position)); };
  }
  boundary_state = initial_state;
  if (!settings.flow.initial_state.empty())
    initial_state = state_in_cells("Flow/Initial state", settings.flow.initial_state);

  if (!settings.boundaries.state.empty())
  {
    boundary_state = state_expression("Boundaries/State", settings.boundaries.state, free_stream);
    const auto takes_state = [](const CaseBoundary &boundary)
    { return boundary.condition == "inlet" || boundary.condition == "far field"; };
    for (const BoundaryPoint<dim> &point : boundary_samples(geometry, takes_state))
      check_state("Boundaries/State", gas, boundary_state, point.position);
  }
  if (!settings.boundaries.outlet_pressure.empty())
  {
    outlet_pressure = scalar_expression("Boundaries/Outlet pressure",
                                        settings.boundaries.outlet_pressure, free_stream);
    const auto is_outlet = [](const CaseBoundary &boundary)
    { return boundary.condition == "outlet"; };
    for (const BoundaryPoint<dim> &point : boundary_samples(geometry, is_outlet))
    {
      const double pressure = outlet_pressure(point.position);
      require(pressure > 0 && std::isfinite(pressure), "Boundaries/Outlet pressure",
              "is not a positive number", point.position);
    }
  }
}

template <int dim>
void check_output(const std::string &name, const Functional<dim> &output, const Gas<dim> &gas,
                  const StateField<dim> &state, const GeometryIn<dim> &geometry)
{
  const auto check = [&](const double value, const dealii::Point<dim> &position) {
    require(std::isfinite(value), "The integrand of " + name, "is not a finite number", position);
  };
  for (const BoundaryPoint<dim> &point : boundary_samples(
           geometry, [&](const CaseBoundary &boundary) { return output.acts_on(boundary.id); }))
    if (const State<dim> w = state(point.position); gas.is_physical(w))
      check(output.integrand(w, gas.flux(w, point.normal), point).value, point.position);
  if (output.acts_on_volume())
    for (const dealii::Point<dim> &position : cell_samples(geometry))
      check(output.volume_integrand(state(position), position).value, position);
}

template struct CaseFormulas<2>;
template void check_output<2>(const std::string &, const Functional<2> &, const Gas<2> &,
                              const StateField<2> &, const GeometryIn<2> &);
template struct CaseFormulas<3>;
template void check_output<3>(const std::string &, const Functional<3> &, const Gas<3> &,
                              const StateField<3> &, const GeometryIn<3> &);
} // namespace fulmar::internal
