#include <fulmar/assemblers/functional.h>

namespace fulmar::internal
{
namespace
{
/**
 * Integrates term(condition, w, point) against the shape functions over the boundaries that
 * `is_chosen`.
 */
template <int dim, typename Choose, typename Term>
Vector assemble_boundary_vector(const Discretization<dim> &discretization, const Vector &w,
                                const Choose &is_chosen, const Term &term)
{
  const HpSpace<dim> &space = discretization.space;
  const double lift = boundary_lift(discretization, w);
  Vector result = space.make_vector();
  std::vector<State<dim>> values;
  for (const SpaceFace<dim> &face : space.faces())
    if (face.at_boundary() && is_chosen(face.boundary_id))
    {
      evaluate_trace(space, face, 0, w, values);
      for (unsigned int q = 0; q < values.size(); ++q)
        values[q] = scaled(face.points[q].weight, term(discretization.condition(face), values[q],
                                                       boundary_point(face.points[q], lift)));
      face.traces[0]->integrate(values.data(), result.begin() + space.cell(face.cells[0]).offset);
    }
  return result;
}

template <int dim>
std::vector<double> integrate_functional(const Discretization<dim> &discretization,
                                         const Functional<dim> &functional, const Vector &w,
                                         const double lift)
{
  std::vector<double> parts(discretization.space.cells().size());
  std::vector<State<dim>> values;
  for (const SpaceFace<dim> &face : discretization.space.faces())
    if (face.at_boundary() && functional.acts_on(face.boundary_id))
    {
      evaluate_trace(discretization.space, face, 0, w, values);
      for (unsigned int q = 0; q < values.size(); ++q)
      {
        BoundaryPoint<dim> point = boundary_point(face.points[q], lift);
        point.is_solid = discretization.condition(face).is_solid();
        const State<dim> flux = discretization.condition(face).flux(values[q], point);
        parts[face.cells[0]] +=
            face.points[q].weight * functional.integrand(values[q], flux, point).value;
      }
    }

  if (functional.acts_on_volume())
    discretization.space.loop_cells(
        [&](const SpaceCell<dim> &cell)
        {
          const auto terms = volume_integrands(discretization.space, cell, functional, w);
          for (unsigned int q = 0; q < terms.size(); ++q)
            parts[cell.index] += cell.points[q].weight * terms[q].value;
        });
  return parts;
}

/// The derivative of a functional by BoundaryPoint::lift, which it has on a far field.
template <int dim>
double functional_by_lift(const Discretization<dim> &discretization,
                          const Functional<dim> &functional, const Vector &w)
{
  const double lift = boundary_lift(discretization, w);
  std::vector<double> parts;
  std::vector<State<dim>> values;
  for (const SpaceFace<dim> &face : discretization.space.faces())
    if (face.at_boundary() && functional.acts_on(face.boundary_id) &&
        !discretization.condition(face).is_solid())
    {
      const BoundaryCondition<dim> &condition = discretization.condition(face);
      evaluate_trace(discretization.space, face, 0, w, values);
      for (unsigned int q = 0; q < values.size(); ++q)
      {
        const BoundaryPoint<dim> point = boundary_point(face.points[q], lift);
        const auto term = functional.integrand(values[q], condition.flux(values[q], point), point);
        parts.push_back(face.points[q].weight *
                        dot(term.by_flux, condition.lift_derivative(values[q], point)));
      }
    }
  return discretization.space.sum(parts);
}
} // namespace

template <int dim>
std::vector<typename Functional<dim>::Integrand>
volume_integrands(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                  const Functional<dim> &functional, const Vector &w)
{
  std::vector<State<dim>> states;
  cell.tables->values.evaluate(w.begin() + cell.offset, states);
  std::vector<typename Functional<dim>::Integrand> terms;
  for (unsigned int q = 0; q < states.size(); ++q)
    terms.push_back(functional.volume_integrand(
        states[q], space.mesh().mapping->transform_unit_to_real_cell(
                       cell.iterator, cell.tables->quadrature.point(q))));
  return terms;
}

template <int dim>
double boundary_lift(const Discretization<dim> &discretization, const Vector &w)
{
  const auto &lift = discretization.problem.lift;
  return lift ? discretization.space.sum(integrate_functional(discretization, *lift, w, 0)) : 0;
}

template <int dim>
double evaluate_functional(const Discretization<dim> &discretization,
                           const Functional<dim> &functional, const Vector &w)
{
  return discretization.space.sum(functional_by_cell(discretization, functional, w));
}

template <int dim>
std::vector<double> functional_by_cell(const Discretization<dim> &discretization,
                                       const Functional<dim> &functional, const Vector &w)
{
  return integrate_functional(discretization, functional, w, boundary_lift(discretization, w));
}

template <int dim>
State<dim> integrand_derivative(const Functional<dim> &functional,
                                const BoundaryCondition<dim> &condition, const State<dim> &w,
                                const BoundaryPoint<dim> &point, const Linearization linearization)
{
  BoundaryPoint<dim> told = point;
  told.is_solid = condition.is_solid();
  auto integrand = functional.integrand(w, condition.flux(w, point), told);
  add(integrand.by_state, 1,
      transposed_product(condition.linearize(w, point, linearization), integrand.by_flux));
  return integrand.by_state;
}

template <int dim>
Vector assemble_functional_derivative(const Discretization<dim> &discretization,
                                      const Functional<dim> &functional, const Vector &w,
                                      const Linearization linearization)
{
  Vector result = assemble_boundary_vector(
      discretization, w, [&](const auto boundary) { return functional.acts_on(boundary); },
      [&](const auto &condition, const State<dim> &state, const BoundaryPoint<dim> &point)
      { return integrand_derivative<dim>(functional, condition, state, point, linearization); });

  if (functional.acts_on_volume())
    discretization.space.loop_cells(
        [&](const SpaceCell<dim> &cell)
        {
          std::vector<State<dim>> values;
          for (const auto &term : volume_integrands(discretization.space, cell, functional, w))
            values.push_back(scaled(cell.points[values.size()].weight, term.by_state));
          cell.tables->values.integrate(values.data(), result.begin() + cell.offset);
        });

  if (const auto &lift = discretization.problem.lift; lift && lift.get() != &functional)
    if (const double by_lift = functional_by_lift(discretization, functional, w); by_lift != 0)
      result.add(by_lift, assemble_functional_derivative(discretization, *lift, w, linearization));
  return result;
}

template <int dim>
Vector assemble_lift_sensitivity(const Discretization<dim> &discretization, const Vector &w)
{
  return assemble_boundary_vector(
      discretization, w, [](const auto /*boundary*/) { return true; },
      [](const auto &condition, const State<dim> &state, const BoundaryPoint<dim> &point)
      { return condition.lift_derivative(state, point); });
}

template std::vector<Functional<2>::Integrand>
volume_integrands(const HpSpace<2> &, const SpaceCell<2> &, const Functional<2> &, const Vector &);
template double boundary_lift(const Discretization<2> &, const Vector &);
template double evaluate_functional(const Discretization<2> &, const Functional<2> &,
                                    const Vector &);
template std::vector<double> functional_by_cell(const Discretization<2> &, const Functional<2> &,
                                                const Vector &);
template State<2> integrand_derivative<2>(const Functional<2> &, const BoundaryCondition<2> &,
                                          const State<2> &, const BoundaryPoint<2> &,
                                          Linearization);
template Vector assemble_functional_derivative(const Discretization<2> &, const Functional<2> &,
                                               const Vector &, Linearization);
template Vector assemble_lift_sensitivity(const Discretization<2> &, const Vector &);

template std::vector<Functional<3>::Integrand>
volume_integrands(const HpSpace<3> &, const SpaceCell<3> &, const Functional<3> &, const Vector &);
template double boundary_lift(const Discretization<3> &, const Vector &);
template double evaluate_functional(const Discretization<3> &, const Functional<3> &,
                                    const Vector &);
template std::vector<double> functional_by_cell(const Discretization<3> &, const Functional<3> &,
                                                const Vector &);
template State<3> integrand_derivative<3>(const Functional<3> &, const BoundaryCondition<3> &,
                                          const State<3> &, const BoundaryPoint<3> &,
                                          Linearization);
template Vector assemble_functional_derivative(const Discretization<3> &, const Functional<3> &,
                                               const Vector &, Linearization);
template Vector assemble_lift_sensitivity(const Discretization<3> &, const Vector &);
} // namespace fulmar::internal
