#include "flow_case.h"

#include <fulmar/driver/plugins.h>

#include <boost/format.hpp>

#include "boundary_names.h"
#include "case_outputs.h"
#include "geometries.h"
#include "geometry/curves/message_text.h"
#include "kinds/case_kinds.h"
#include "kinds/passages.h"
#include "physics/ring_source.h"

namespace fulmar::internal
{
namespace
{
FreeStream<2> free_stream_of(const Settings &settings, const CaseGeometry &geometry)
{
  FreeStream<2> free_stream = make_free_stream(settings, geometry.bodies, geometry.angle_offset);
  free_stream.is_axisymmetric = geometry.is_axisymmetric;
  return free_stream;
}

FreeStream<3> free_stream_of(const Settings &settings, const SolidGeometry &geometry)
{
  return make_free_stream(settings, geometry);
}

template <int dim>
const Registries<dim> &registries_of(const Plugins &plugins)
{
  if constexpr (dim == 2)
    return plugins.plane;
  else
    return plugins.space;
}

template <int dim>
class CaseBuilder
{
public:
  CaseBuilder(const Settings &settings, GeometryIn<dim> given)
      : settings(settings), plugins(settings), registries(registries_of<dim>(plugins)),
        geometry(result.geometry = std::move(given)),
        free_stream(result.free_stream = free_stream_of(settings, geometry)),
        formulas(settings, free_stream, geometry), all_bodies(result.body_boundaries())
  {
  }

  FlowCase<dim> build()
  {
    result.chord = geometry.bodies.empty() ? 1 : geometry.bodies[0].chord();
    result.initial_state = formulas.initial_state;
    result.boundary_state = formulas.boundary_state;
    result.outlet_pressure = formulas.outlet_pressure;
    result.has_uniform_stream = settings.boundaries.state.empty() && !formulas.exact_solution;
    result.has_back_pressure = !settings.boundaries.outlet_pressure.empty();
    result.has_free_angle = !free_stream.is_axisymmetric && settings.geometry.walls.empty();
    result.warnings = settings.warnings;
    for (const std::string &note : geometry.notes)
      if (note.rfind(warning_prefix, 0) == 0)
        result.warnings.push_back(note.substr(warning_prefix.size()));
      else
        result.notes.push_back(note);
    if constexpr (dim == 3)
      result.doubt = geometry.doubt;
    NozzleUnits nozzle_units;
    if constexpr (dim == 2)
      if (is_nozzle(settings))
        nozzle_units = set_up_nozzle(settings, result);
    add_problem();
    add_truncation();
    add_outputs(settings, registries, formulas, nozzle_units, result);
    if (!result.is_nozzle)
      describe_stream();
    return std::move(result);
  }

private:
  void describe_stream()
  {
    if (free_stream.is_axisymmetric)
      result.notes.push_back(
          (boost::format("Axisymmetric flow at Mach %g.") % free_stream.mach).str());
    else
      result.notes.push_back(
          (boost::format("Mach %g at %g degrees. Reference length %g, moment about %s.") %
           free_stream.mach % settings.flow.alpha % free_stream.reference_length %
           rounded(free_stream.moment_centre))
              .str());
    if (dim == 3 || free_stream.is_axisymmetric)
      result.notes.push_back(
          (boost::format("Reference area %g.") %
           (result.n_images() * free_stream.reference_force() / free_stream.dynamic_pressure()))
              .str());
    if (dim == 3)
      result.notes.push_back(
          std::string("At zero angle the stream runs along x, and lift is along ") +
          (free_stream.up == 1 ? 'y' : 'z') + ". The moment is positive nose up." +
          (result.n_images() == 2
               ? " This is a half model. Its coefficients and its reference area are "
                 "the whole body's."
               : ""));
  }

  /// Whether bodies lie in a uniform stream that nothing else bounds.
  bool is_external() const
  {
    const auto fits = [&](const CaseBoundary &boundary)
    {
      return all_bodies.count(boundary.id) != 0 || boundary.condition == "far field" ||
             (dim == 3 && boundary.condition == "symmetry") ||
             (result.is_compact() && boundary.id == wake_id);
    };
    return !geometry.bodies.empty() && result.has_uniform_stream && !free_stream.is_axisymmetric &&
           std::all_of(geometry.boundaries.begin(), geometry.boundaries.end(), fits);
  }

  void add_problem()
  {
    const Settings::Discretization &choices = settings.discretization;
    EulerProblem<dim> &problem = result.problem;
    problem.gas = free_stream.gas;
    problem.flux = registries.numerical_fluxes.create(choices.flux, problem.gas);
    problem.shock_capturing = registries.shock_capturings.create(choices.shock_capturing);
    if (!settings.flow.source.empty())
      problem.source = registries.source_terms.create(settings.flow.source, {free_stream});

    BoundaryContext<dim> context{free_stream,
                                 problem.flux,
                                 choices.wall,
                                 result.boundary_state,
                                 result.outlet_pressure,
                                 {},
                                 result.has_back_pressure};
    const bool has_vortex = is_external() && result.n_images() != 4 && !result.is_compact() &&
                            choices.far_field == "vortex" && free_stream.mach < 1;
    if (has_vortex)
    {
      const Point2 centre = geometry.bodies[0].quarter_chord();
      context.vortex_centre.emplace();
      for (unsigned int d = 0; d < 2; ++d)
        (*context.vortex_centre)[d] = centre[d];
      problem.lift =
          registries.functionals.create("lift", forces_on(all_bodies, settings, free_stream));
    }
    for (const CaseBoundary &boundary : geometry.boundaries)
      if (boundary.condition != "periodic")
        problem.boundaries[boundary.id] =
            registries.boundary_conditions.create(boundary.condition, context);
    for (const auto id : with_conditions(geometry.boundaries, {"inlet", "far field"}))
      problem.data_roughness[id] = formulas.state_roughness;
    for (const auto id : with_conditions(geometry.boundaries, {"outlet"}))
      problem.data_roughness[id] = formulas.pressure_roughness;
    if constexpr (dim == 2)
    {
      hold_upstream_state(result);
      if (geometry.is_axisymmetric)
        problem.ring_source = ring_source(problem.gas, problem.source);
    }
  }

  /// Where a far field stands in for the unbounded flow.
  std::optional<TruncatedDomain> truncation() const
  {
    if (is_external() && geometry.truncation_radius)
      return {{free_stream.mach, bool(result.problem.lift), *geometry.truncation_radius,
               result.is_compact()}};
    if constexpr (dim == 2)
      if (const auto &[kind, radius, height] = geometry.surroundings;
          radius > 0 && result.has_uniform_stream && settings.boundaries.conditions.empty())
        return kind == Surroundings::Kind::space_about_axis
                   ? TruncatedDomain{free_stream.mach, false, radius, true}
                   : TruncatedDomain{free_stream.mach, false, radius, false, height};
    return std::nullopt;
  }

  void add_truncation()
  {
    // The bound on what the far field costs knows the forces on the walls, but not a source's.
    if (truncation() && result.problem.source)
      result.warnings.emplace_back("With Flow/Source the bars leave out the far field, which "
                                   "Fulmar places by the tolerance. "
                                   "Set Geometry/Far field radius to fix the domain.");
    else if (truncation())
    {
      result.truncation = truncation();
      result.notes.emplace_back("The answer is for the unbounded flow.");
      return;
    }
    result.notes.push_back("Boundaries: " + describe_boundaries(geometry.boundaries) + '.');
    if (is_external())
      result.notes.push_back(std::string("The answer is for that domain") +
                             (result.problem.lift ? " with a vortex in its far field" : "") +
                             ", not for the unbounded flow.");
  }

  const Settings &settings;
  Plugins plugins;
  const Registries<dim> &registries;
  FlowCase<dim> result;
  const GeometryIn<dim> &geometry;
  FreeStream<dim> &free_stream;
  CaseFormulas<dim> formulas;
  BoundaryIds all_bodies;
};
} // namespace

template <int dim>
double FlowCase<dim>::target_scale(const Settings &settings) const
{
  double largest = 0;
  for (const std::string &target : settings.goal.targets)
  {
    const double scale = outputs.at(target).scale;
    largest = std::max(largest, scale == 1 ? 1 : weight_of(target, settings) * scale);
  }
  return largest;
}

template <int dim>
double FlowCase<dim>::far_field_error(const LevelResult &level) const
{
  if (!truncation)
    return 0;
  double to_chord = free_stream.reference_length / chord;
  if constexpr (dim == 3)
    if (geometry.solid_size > 0)
      to_chord = geometry.n_images * free_stream.reference_area / std::pow(geometry.solid_size, 2);
  return truncation->error(to_chord * level.coefficients.at("lift").value,
                           to_chord * level.coefficients.at("drag").value) /
         to_chord;
}

template <int dim>
FlowCase<dim> make_flow_case(const Settings &settings, GeometryIn<dim> geometry)
{
  return CaseBuilder<dim>(settings, std::move(geometry)).build();
}

FlowCase<2> make_flow_case(const Settings &settings)
{
  return make_flow_case<2>(settings, std::get<CaseGeometry>(read_geometry(settings)));
}

bool is_target(const std::string &output, const Settings &settings)
{
  return std::count(settings.goal.targets.begin(), settings.goal.targets.end(), output) != 0;
}

double weight_of(const std::string &target, const Settings &settings)
{
  const Settings::Goal &goal = settings.goal;
  const std::size_t k =
      std::find(goal.targets.begin(), goal.targets.end(), target) - goal.targets.begin();
  return k < goal.target_weights.size() ? goal.target_weights[k] : 1;
}

template <int dim>
Settings with_usable_targets(Settings settings, const FlowCase<dim> &flow_case)
{
  std::vector<std::string> targets;
  std::vector<double> weights;
  for (const std::string &target : settings.goal.targets)
    if (const std::string name = flow_case.outputs.at(target).needs_adjoint() ? target : "drag";
        std::count(targets.begin(), targets.end(), name) == 0)
    {
      targets.push_back(name);
      weights.push_back(weight_of(name, settings));
    }
  settings.goal.targets = targets;
  settings.goal.target_weights = weights;
  return settings;
}

template struct FlowCase<2>;
template FlowCase<2> make_flow_case<2>(const Settings &, GeometryIn<2>);
template Settings with_usable_targets(Settings, const FlowCase<2> &);
template struct FlowCase<3>;
template FlowCase<3> make_flow_case<3>(const Settings &, GeometryIn<3>);
template Settings with_usable_targets(Settings, const FlowCase<3> &);
} // namespace fulmar::internal
