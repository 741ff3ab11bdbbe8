#include "wall_derivatives.h"

#include <fulmar/assemblers/shock_capturing.h>

#include <deal.II/base/quadrature_lib.h>

#include <boost/serialization/vector.hpp>

#include <list>

#include "assemblers/viscosity/cell_diffusion.h"
#include "geometry/cells/periodic_edges.h"
#include "parallel/gather.h"
#include "wall_filter.h"

namespace fulmar::internal
{
namespace
{
struct WallSample
{
  Point2 position;

  /// Density times velocity, and in a shock the viscosity's flux of mass too.
  Vector2 mass_flux;
  double density = 0;

  /// For each force: what a unit of mass adds to it, if it is blown in here with the local state.
  std::vector<double> blowing_effects;

  /// Along the whole wall, as in WallFilter.
  double place = 0;

  template <typename Archive>
  void serialize(Archive &archive, const unsigned int /*version*/)
  {
    archive &position &mass_flux &density &blowing_effects;
  }
};

using WallRun = std::vector<WallSample>;

/**
 * What the wall's numerical flux gains for each unit of mass that passes it with the local state.
 * Its penalty on the normal momentum must spare that mass, or the adjoint's error would count in
 * full.
 */
State<2> blown_flux(const BoundaryCondition<2> &wall, const Gas<2> &gas, const State<2> &w,
                    const BoundaryPoint<2> &point)
{
  State<2> flux = scaled(1 / w[0], w);
  flux[3] += gas.pressure(w) / w[0];
  constexpr double step = 1e-5;
  for (const double sign : {1., -1.})
  {
    State<2> pushed = w;
    for (unsigned int d = 0; d < 2; ++d)
      pushed[1 + d] += sign * step * point.normal[d];
    add(flux, -sign / (2 * step), wall.flux(pushed, point));
  }
  return flux;
}

WallRun at_quadrature_points(const SpaceFace<2> &face, const std::vector<std::string> &forces,
                             const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow)
{
  const HpSpace<2> &space = flow.discretization.space;
  const Gas<2> &gas = flow_case.problem.gas;
  std::vector<State<2>> states;
  evaluate_trace(space, face, 0, flow.state, states);
  WallRun samples;
  for (unsigned int q = 0; q < states.size(); ++q)
    samples.push_back(
        {face.points[q].position, Vector2({states[q][1], states[q][2]}), states[q][0], {}});

  std::vector<State<2>> adjoints;
  for (const std::string &force : forces)
  {
    const Functional<2> &functional = *flow_case.outputs.at(force).functional;
    evaluate_trace(space, face, 0, *flow.adjoints.at(force), adjoints);
    for (unsigned int q = 0; q < states.size(); ++q)
    {
      const State<2> &w = states[q];
      const BoundaryPoint<2> point = boundary_point(face.points[q], 0);
      State<2> weight = adjoints[q];
      if (functional.acts_on(face.boundary_id))
        add(weight, -1., functional.integrand(w, gas.flux(w, point.normal), point).by_flux);
      samples[q].blowing_effects.push_back(
          dot(weight, blown_flux(flow.discretization.condition(face), gas, w, point)));
    }
  }

  const FacePoint<2> &middle = face.points[face.points.size() / 2];
  if ((samples.back().position - samples[0].position) * dealii::cross_product_2d(middle.normal) < 0)
    std::reverse(samples.begin(), samples.end());
  return samples;
}

/// The polynomial through the samples at a face's Gauss points, at even steps from end to end.
WallRun resampled(const WallRun &samples, const unsigned int n_steps)
{
  const dealii::QGauss<1> nodes(samples.size());
  WallRun result;
  for (unsigned int step = 0; step <= n_steps; ++step)
  {
    WallSample &sum = result.emplace_back(WallSample{
        samples[0].position, {}, 0, std::vector<double>(samples[0].blowing_effects.size())});
    for (unsigned int i = 0; i < samples.size(); ++i)
    {
      double weight = 1;
      for (unsigned int j = 0; j < samples.size(); ++j)
        if (j != i)
          weight *=
              (1. * step / n_steps - nodes.point(j)[0]) / (nodes.point(i)[0] - nodes.point(j)[0]);
      sum.position += weight * (samples[i].position - samples[0].position);
      sum.mass_flux += weight * samples[i].mass_flux;
      sum.density += weight * samples[i].density;
      for (std::size_t k = 0; k < sum.blowing_effects.size(); ++k)
        sum.blowing_effects[k] += weight * samples[i].blowing_effects[k];
    }
  }
  return result;
}

/// Of the viscosity in a cell, along the gradient of its density.
double diffusivity_of(const SpaceCell<2> &cell, const ViscousTerms<2> &viscosity,
                      const EnrichedFlow<2> &flow)
{
  const double *state = flow.state.begin() + cell.offset;
  std::vector<double> own(cell.n_unknowns);
  if (!viscosity.add_residual(cell, state, own.data()))
    return 0;
  std::vector<double> unit(cell.n_unknowns);
  CellDiffusion<2>(flow.discretization.problem.gas, cell, state)
      .add_residual(dealii::unit_symmetric_tensor<2>(), 0, unit.data());
  const auto on_density = [&](const std::vector<double> &residual)
  {
    return std::inner_product(state, state + cell.tables->values.n_functions, residual.begin(), 0.);
  };
  return on_density(unit) > 0 ? on_density(own) / on_density(unit) : 0;
}

/// Only the sum of the two fluxes is the same through a shock, where the blowing's effect jumps.
void add_viscous_mass_flux(const double diffusivity, WallRun &run)
{
  for (std::size_t i = 0; i < run.size(); ++i)
  {
    const WallSample &before = run[i == 0 ? i : i - 1];
    const WallSample &after = run[std::min(i + 1, run.size() - 1)];
    if (const Vector2 step = after.position - before.position; step.norm_square() > 0)
      run[i].mass_flux -=
          diffusivity * (after.density - before.density) / step.norm_square() * step;
  }
}

/// One after the other, each from the end of the one before.
WallRun chained(std::list<WallRun> runs, Point2 end)
{
  WallRun wall;
  for (unsigned int cell = 0; !runs.empty(); ++cell)
  {
    const auto next = std::min_element(
        runs.begin(), runs.end(),
        [&](const WallRun &a, const WallRun &b)
        { return a[0].position.distance_square(end) < b[0].position.distance_square(end); });
    end = next->back().position;
    for (std::size_t i = 0; i < next->size(); ++i)
      wall.emplace_back(std::move((*next)[i])).place = cell + double(i) / double(next->size() - 1);
    runs.erase(next);
  }
  return wall;
}

/// The flow along a closed wall, on the first rank. Where cells meet, each has a point.
WallRun sample_wall(const Body &body, const std::vector<std::string> &forces,
                    const FlowCase<2> &flow_case, const EnrichedFlow<2> &flow)
{
  constexpr double steps_per_chord = 1000;
  constexpr unsigned int least_steps = 12;
  const HpSpace<2> &space = flow.discretization.space;
  const GhostValues ghosts(flow.state);
  const auto viscosity = viscous_terms(flow.discretization, flow.state);
  std::vector<WallRun> own;
  for (const SpaceFace<2> &face : space.faces())
    if (body.boundaries.count(face.boundary_id) != 0)
    {
      const WallRun samples = at_quadrature_points(face, forces, flow_case, flow);
      const double length = samples[0].position.distance(samples.back().position) / body.chord();
      own.push_back(
          resampled(samples, least_steps + static_cast<unsigned int>(steps_per_chord * length)));
      add_viscous_mass_flux(diffusivity_of(space.cell(face.cells[0]), *viscosity, flow),
                            own.back());
    }

  std::list<WallRun> runs;
  for (std::vector<WallRun> &part : gather_on_first(std::move(own), space.communicator()))
    std::move(part.begin(), part.end(), std::back_inserter(runs));
  return chained(std::move(runs), body.trailing_edge);
}
} // namespace

std::vector<WallDerivative> wall_derivatives(const Body &body,
                                             const std::vector<std::string> &forces,
                                             const FlowCase<2> &flow_case,
                                             const EnrichedFlow<2> &flow)
{
  const WallRun samples = sample_wall(body, forces, flow_case, flow);
  std::vector<WallDerivative> wall;
  if (samples.empty())
    return wall;
  std::vector<double> places;
  std::vector<double> sides;
  for (const WallSample &sample : samples)
  {
    if (!wall.empty())
      sides.push_back(sample.position.distance(wall.back().position));
    wall.push_back({sample.position, {}});
    places.push_back(sample.place);
  }
  const WallFilter filter(places, sides);
  for (std::size_t k = 0; k < forces.size(); ++k)
  {
    std::vector<double> effects(samples.size());
    std::transform(samples.begin(), samples.end(), effects.begin(),
                   [&](const WallSample &sample) { return sample.blowing_effects[k]; });
    effects = filter(effects);
    for (std::size_t i = 0; i < samples.size(); ++i)
      wall[i].of_forces.push_back(
          (effects[i == 0 ? i : i - 1] - effects[std::min(i + 1, samples.size() - 1)]) / 2 *
          dealii::cross_product_2d(samples[i].mass_flux));
  }
  return wall;
}

bool has_wall_derivatives(const Settings &settings, const FlowCase<2> &flow_case)
{
  const std::vector<Body> &bodies = flow_case.geometry.bodies;
  const auto is_wall = [&](const auto id) { return flow_case.is_solid(id); };
  const auto is_airfoil = [&](const Body &body)
  {
    return body.has_sharp_trailing_edge &&
           std::all_of(body.boundaries.begin(), body.boundaries.end(), is_wall);
  };
  return settings.discretization.consistent_functional &&
         flow_case.problem.whole_source() == nullptr && settings.geometry.walls.empty() &&
         !flow_case.is_nozzle && !is_periodic(flow_case.geometry.mesh.domain) && !bodies.empty() &&
         std::all_of(bodies.begin(), bodies.end(), is_airfoil);
}
} // namespace fulmar::internal
