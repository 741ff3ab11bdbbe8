#include "integrands.h"

#include <fulmar/internal/flow_integral.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

#include "boundary_flux.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
RoughnessTest<dim> roughness_of(const Functional<dim> &functional)
{
  const auto *integral = dynamic_cast<const FlowIntegral<dim> *>(&functional);
  return integral != nullptr ? integral->roughness : RoughnessTest<dim>();
}

/// The moments of `integrand`, which takes the index of one of the rule's points.
template <int dim, typename Integrand>
std::vector<PointIntegrand<dim>> integrand_moments(const CompositeRule<dim> &rule,
                                                   const Integrand &integrand)
{
  const auto as_array = [&](const unsigned int point)
  {
    const PointIntegrand<dim> term = integrand(point);
    PointVector<dim + 4> all = {{term.value, term.by_lift}};
    std::copy(term.by_state.begin(), term.by_state.end(), all.begin() + 2);
    return all;
  };
  std::vector<PointIntegrand<dim>> terms;
  for (const PointVector<dim + 4> &all : rule.template moments<dim + 4>(as_array))
  {
    terms.push_back({all[0], {}, all[1]});
    std::copy(all.begin() + 2, all.end(), terms.back().by_state.begin());
  }
  return terms;
}

/// A box that holds a cell: that of its vertices and its faces' points, with a margin for bulges.
template <int dim>
Region<dim> region_around(const HpSpace<dim> &space, const SpaceCell<dim> &cell)
{
  std::vector<dealii::Point<dim>> points;
  for (const unsigned int v : cell.iterator->vertex_indices())
    points.push_back(cell.iterator->vertex(v));
  for (const FaceSide &side : cell.faces)
    for (const FacePoint<dim> &point : space.faces()[side.face].points)
      points.push_back(point.position);
  const dealii::BoundingBox<dim> box(points);
  Region<dim> region;
  for (unsigned int d = 0; d < dim; ++d)
    region.position[d] = {box.lower_bound(d) - box.side_length(d) / 8,
                          box.upper_bound(d) + box.side_length(d) / 8};
  return region;
}

/// Gauss's tensor rule, which on a simplex has sides collapsed (Duffy).
template <int dim>
dealii::Quadrature<dim> tensor_nodes(const SpaceCell<dim> &cell, const unsigned int n_per_axis)
{
  const dealii::QGauss<dim> gauss(n_per_axis);
  std::vector<dealii::Point<dim>> points = gauss.get_points();
  std::vector<double> weights = gauss.get_weights();
  if (cell.iterator->reference_cell().is_simplex())
    for (unsigned int q = 0; q < points.size(); ++q)
      for (unsigned int axis = 1; axis < dim; ++axis)
        for (unsigned int lower = 0; lower < axis; ++lower)
        {
          points[q][lower] *= 1 - points[q][axis];
          weights[q] *= 1 - points[q][axis];
        }
  return {points, weights};
}

/// Nothing, where the cell's own rule will do.
template <int dim>
std::vector<PointIntegrand<dim>>
rough_volume_integrands(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                        const Functional<dim> &functional, const Vector &w)
{
  const RoughnessTest<dim> test = roughness_of(functional);
  if (!test || !test(region_around(space, cell)).needs_division())
    return {};

  const bool is_curved = space.mesh().mapping_degree(cell.iterator) > 1;
  const dealii::Quadrature<dim> grid =
      tensor_nodes(cell, std::max(cell.degree + 1, 2u) + (is_curved ? 2 : 0));
  dealii::FEValues<dim> geometry(*space.mesh().mapping, space.family().scalar_element(0), grid,
                                 dealii::update_JxW_values | dealii::update_quadrature_points);
  geometry.reinit(typename MappedMesh<dim>::Cell(cell.iterator));
  std::vector<FacePoint<dim>> nodes;
  for (unsigned int q = 0; q < grid.size(); ++q)
    nodes.push_back({geometry.JxW(q) * space.mesh().girth(geometry.quadrature_point(q)),
                     {},
                     geometry.quadrature_point(q)});
  const auto rule = CompositeRule<dim>::resolving(test, nodes, dim);
  if (!rule)
    return {};

  const ShapeTable table = space.family().values_at(cell.degree, grid.get_points());
  std::vector<State<dim>> states;
  table.evaluate(w.begin() + cell.offset, states);
  double value = 0;
  std::vector<State<dim>> slopes;
  for (const PointIntegrand<dim> &moment :
       integrand_moments(*rule,
                         [&](const unsigned int k) -> PointIntegrand<dim>
                         {
                           const auto term = functional.volume_integrand(
                               rule->interpolate(states, k), rule->points()[k].position);
                           return {term.value, term.by_state};
                         }))
  {
    value += moment.value;
    slopes.push_back(moment.by_state);
  }

  // The projector's transpose takes moments against the basis to weighted values at the points.
  std::vector<double> moments(cell.n_unknowns);
  table.integrate(slopes.data(), moments.data());
  cell.tables->projector.evaluate(moments.data(), slopes);
  std::vector<PointIntegrand<dim>> terms;
  for (unsigned int q = 0; q < slopes.size(); ++q)
    terms.push_back({value / cell.volume, scaled(1 / cell.points[q].weight, slopes[q])});
  return terms;
}
} // namespace

template <int dim>
std::vector<PointIntegrand<dim>>
boundary_integrands(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                    const Functional<dim> &functional, const Vector &w, const double lift,
                    const std::optional<Linearization> linearization)
{
  const BoundaryCondition<dim> &condition = discretization.condition(face);
  const auto integrand = [&](const State<dim> &state, BoundaryPoint<dim> point,
                             const State<dim> &flux, const auto &flux_derivative)
  {
    point.is_solid = condition.is_solid();
    const auto term = functional.integrand(state, flux, point);
    PointIntegrand<dim> result{term.value, term.by_state};
    if (linearization)
    {
      add(result.by_state, 1, transposed_product(flux_derivative(), term.by_flux));
      result.by_lift = dot(term.by_flux, condition.lift_derivative(state, point));
    }
    return result;
  };

  std::vector<State<dim>> states;
  evaluate_trace(discretization.space, face, 0, w, states);
  std::vector<PointIntegrand<dim>> terms;
  RoughnessTest<dim> test = roughness_of(functional);
  if (const RoughnessTest<dim> &of_data = discretization.data_roughness(face); test && of_data)
    test = [&, own = test](const Region<dim> &region) { return own(region) | of_data(region); };
  if (const auto rule = CompositeRule<dim>::resolving(test, face.points, dim - 1))
  {
    terms = integrand_moments(
        *rule,
        [&](const unsigned int k)
        {
          const State<dim> state = rule->interpolate(states, k);
          const BoundaryPoint<dim> point = boundary_point(rule->points()[k], lift);
          return integrand(state, point, condition.flux(state, point),
                           [&] { return condition.linearize(state, point, *linearization); });
        });
    for (unsigned int q = 0; q < terms.size(); ++q)
    {
      const double factor = 1 / face.points[q].weight;
      terms[q] = {factor * terms[q].value, scaled(factor, terms[q].by_state),
                  factor * terms[q].by_lift};
    }
    return terms;
  }

  const BoundaryFlux<dim> flux(discretization, face, lift);
  for (unsigned int q = 0; q < states.size(); ++q)
    terms.push_back(integrand(states[q], boundary_point(face.points[q], lift),
                              flux.value(q, states[q]),
                              [&] { return flux.linearize(q, states[q], *linearization); }));
  return terms;
}

template <int dim>
std::vector<PointIntegrand<dim>>
volume_integrands(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                  const Functional<dim> &functional, const Vector &w)
{
  std::vector<PointIntegrand<dim>> terms = rough_volume_integrands(space, cell, functional, w);
  if (!terms.empty())
    return terms;
  std::vector<State<dim>> states;
  cell.tables->values.evaluate(w.begin() + cell.offset, states);
  for (unsigned int q = 0; q < states.size(); ++q)
  {
    const auto term = functional.volume_integrand(states[q], cell.points[q].position);
    terms.push_back({term.value, term.by_state});
  }
  return terms;
}

template std::vector<PointIntegrand<2>> boundary_integrands(const Discretization<2> &,
                                                            const SpaceFace<2> &,
                                                            const Functional<2> &, const Vector &,
                                                            double, std::optional<Linearization>);
template std::vector<PointIntegrand<2>> volume_integrands(const HpSpace<2> &, const SpaceCell<2> &,
                                                          const Functional<2> &, const Vector &);
template std::vector<PointIntegrand<3>> boundary_integrands(const Discretization<3> &,
                                                            const SpaceFace<3> &,
                                                            const Functional<3> &, const Vector &,
                                                            double, std::optional<Linearization>);
template std::vector<PointIntegrand<3>> volume_integrands(const HpSpace<3> &, const SpaceCell<3> &,
                                                          const Functional<3> &, const Vector &);
} // namespace fulmar::internal
