#include "case_formulas.h"

#include <sstream>

#include "boundary_names.h"
#include "geometry_samples.h"
#include "physics/flow_expressions.h"

namespace fulmar::internal
{
namespace
{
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
    state_roughness = pressure_roughness =
        field_roughness("Flow/Exact solution", settings.flow.exact_solution, free_stream);
    outlet_pressure = [gas, state = exact_solution](const dealii::Point<dim> &position)
    { return gas.pressure(state(position)); };
  }
  boundary_state = initial_state;
  if (!settings.flow.initial_state.empty())
    initial_state = state_in_cells("Flow/Initial state", settings.flow.initial_state);

  if (!settings.boundaries.state.empty())
  {
    boundary_state = state_expression("Boundaries/State", settings.boundaries.state, free_stream);
    state_roughness = field_roughness("Boundaries/State", settings.boundaries.state, free_stream);
    for (const FacePoint<dim> &point :
         boundary_samples(geometry, with_conditions(geometry.boundaries, {"inlet", "far field"})))
      check_state("Boundaries/State", gas, boundary_state, point.position);
  }
  if (!settings.boundaries.outlet_pressure.empty())
  {
    outlet_pressure = scalar_expression("Boundaries/Outlet pressure",
                                        settings.boundaries.outlet_pressure, free_stream);
    pressure_roughness = field_roughness("Boundaries/Outlet pressure",
                                         settings.boundaries.outlet_pressure, free_stream);
    for (const FacePoint<dim> &point :
         boundary_samples(geometry, with_conditions(geometry.boundaries, {"outlet"})))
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
  BoundaryIds ids;
  for (const CaseBoundary &boundary : geometry.boundaries)
    if (output.acts_on(boundary.id))
      ids.insert(boundary.id);
  for (const FacePoint<dim> &point : boundary_samples(geometry, ids))
    if (const State<dim> w = state(point.position); gas.is_physical(w))
      check(output.integrand(w, gas.flux(w, point.normal), {point.position, point.normal}).value,
            point.position);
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
