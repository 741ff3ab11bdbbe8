#include "functional.h"

#include "integrands.h"

namespace fulmar::internal
{
template <int dim>
double FunctionalWorkers<dim>::cell(const SpaceCell<dim> &cell, double *derivative) const
{
  double value = 0;
  std::vector<State<dim>> slopes;
  for (const auto &term : volume_integrands(discretization.space, cell, functional, w))
  {
    const double weight = cell.points[slopes.size()].weight;
    value += weight * term.value;
    slopes.push_back(scaled(weight, term.by_state));
  }
  if (linearization)
    cell.tables->values.integrate(slopes.data(), derivative);
  return value;
}

template <int dim>
auto FunctionalWorkers<dim>::boundary(const SpaceFace<dim> &face, double *derivative) const
    -> BoundaryPart
{
  BoundaryPart part;
  std::vector<State<dim>> slopes;
  for (const auto &term :
       boundary_integrands(discretization, face, functional, w, lift, linearization))
  {
    const double weight = face.points[slopes.size()].weight;
    part.value += weight * term.value;
    part.by_lift += weight * term.by_lift;
    slopes.push_back(scaled(weight, term.by_state));
  }
  if (linearization)
    face.traces[0]->integrate(slopes.data(), derivative);
  return part;
}

namespace
{
template <int dim>
std::vector<double> integrate_functional(const Discretization<dim> &discretization,
                                         const Functional<dim> &functional, const Vector &w,
                                         const double lift)
{
  Assert(discretization.space.holds(w), dealii::ExcMessage("The state is of another space."));
  const FunctionalWorkers<dim> workers{discretization, functional, w, lift, std::nullopt};
  std::vector<double> parts(discretization.space.cells().size());
  for (const SpaceFace<dim> &face : discretization.space.faces())
    if (face.at_boundary() && functional.acts_on(face.boundary_id))
      parts[face.cells[0]] += workers.boundary(face).value;
  if (functional.acts_on_volume())
    discretization.space.loop_cells([&](const SpaceCell<dim> &cell)
                                    { parts[cell.index] += workers.cell(cell); });
  return parts;
}
} // namespace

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
Vector assemble_functional_derivative(const Discretization<dim> &discretization,
                                      const Functional<dim> &functional, const Vector &w,
                                      const Linearization linearization)
{
  const HpSpace<dim> &space = discretization.space;
  const FunctionalWorkers<dim> workers{discretization, functional, w,
                                       boundary_lift(discretization, w), linearization};
  Vector result = space.make_vector();
  double by_lift = 0;
  for (const SpaceFace<dim> &face : space.faces())
    if (face.at_boundary() && functional.acts_on(face.boundary_id))
      by_lift += workers.boundary(face, result.begin() + space.cell(face.cells[0]).offset).by_lift;
  if (functional.acts_on_volume())
    space.loop_cells([&](const SpaceCell<dim> &cell)
                     { workers.cell(cell, result.begin() + cell.offset); });

  if (const auto &source = discretization.problem.lift; source && source.get() != &functional)
    if (by_lift = space.sum({by_lift}); by_lift != 0)
      result.add(by_lift,
                 assemble_functional_derivative(discretization, *source, w, linearization));
  return result;
}

template <int dim>
Vector assemble_lift_sensitivity(const Discretization<dim> &discretization, const Vector &w)
{
  const HpSpace<dim> &space = discretization.space;
  const double lift = boundary_lift(discretization, w);
  Vector result = space.make_vector();
  std::vector<State<dim>> values;
  for (const SpaceFace<dim> &face : space.faces())
    if (face.at_boundary())
    {
      evaluate_trace(space, face, 0, w, values);
      for (unsigned int q = 0; q < values.size(); ++q)
        values[q] =
            scaled(face.points[q].weight, discretization.condition(face).lift_derivative(
                                              values[q], boundary_point(face.points[q], lift)));
      face.traces[0]->integrate(values.data(), result.begin() + space.cell(face.cells[0]).offset);
    }
  return result;
}

template struct FunctionalWorkers<2>;
template double boundary_lift(const Discretization<2> &, const Vector &);
template double evaluate_functional(const Discretization<2> &, const Functional<2> &,
                                    const Vector &);
template std::vector<double> functional_by_cell(const Discretization<2> &, const Functional<2> &,
                                                const Vector &);
template Vector assemble_functional_derivative(const Discretization<2> &, const Functional<2> &,
                                               const Vector &, Linearization);
template Vector assemble_lift_sensitivity(const Discretization<2> &, const Vector &);

template struct FunctionalWorkers<3>;
template double boundary_lift(const Discretization<3> &, const Vector &);
template double evaluate_functional(const Discretization<3> &, const Functional<3> &,
                                    const Vector &);
template std::vector<double> functional_by_cell(const Discretization<3> &, const Functional<3> &,
                                                const Vector &);
template Vector assemble_functional_derivative(const Discretization<3> &, const Functional<3> &,
                                               const Vector &, Linearization);
template Vector assemble_lift_sensitivity(const Discretization<3> &, const Vector &);
} // namespace fulmar::internal
