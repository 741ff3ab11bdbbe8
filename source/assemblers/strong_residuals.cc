#include "strong_residuals.h"

#include "boundary_flux.h"
#include "functional.h"
#include "integrands.h"

namespace fulmar::internal
{
namespace
{
/// Sums term(A, derivative of u) over the reference directions at each of a cell's points.
template <int dim, typename Term>
PointResiduals<dim> sum_over_directions(const Gas<dim> &gas, const SpaceCell<dim> &cell,
                                        const Vector &w, const Vector &u, const Term &term)
{
  std::vector<State<dim>> states;
  std::vector<State<dim>> gradients;
  cell.tables->values.evaluate(w.begin() + cell.offset, states);
  cell.tables->gradients.evaluate(u.begin() + cell.offset, gradients);
  PointResiduals<dim> sums(states.size());
  for (unsigned int q = 0; q < states.size(); ++q)
    for (unsigned int d = 0; d < dim; ++d)
      add(sums[q], 1 / cell.points[q].weight,
          term(gas.flux_jacobian(states[q], cell.points[q].metric[d]), gradients[q * dim + d]));
  return sums;
}

/// The traces of a vector: on the cell's own side, and on the other if there is one.
template <int dim>
std::array<std::vector<State<dim>>, 2> inner_and_outer(const HpSpace<dim> &space,
                                                       const FaceSide &side, const Vector &vector)
{
  const SpaceFace<dim> &face = space.faces()[side.face];
  std::array<std::vector<State<dim>>, 2> traces;
  evaluate_trace(space, face, side.side, vector, traces[0]);
  if (!face.at_boundary())
    evaluate_trace(space, face, 1 - side.side, vector, traces[1]);
  return traces;
}
} // namespace

template <int dim>
StrongResiduals<dim>::StrongResiduals(const Discretization<dim> &discretization, const Vector &w)
    : discretization(discretization), w(w), lift(boundary_lift(discretization, w))
{
}

template <int dim>
PointResiduals<dim> StrongResiduals<dim>::primal(const SpaceCell<dim> &cell) const
{
  const EulerProblem<dim> &problem = discretization.problem;
  PointResiduals<dim> residuals =
      sum_over_directions(problem.gas, cell, w, w,
                          [](const StateMatrix<dim> &jacobian, const State<dim> &derivative)
                          { return scaled(-1, product(jacobian, derivative)); });
  if (const SourceTerm<dim> *source = problem.whole_source())
  {
    std::vector<State<dim>> states;
    cell.tables->values.evaluate(w.begin() + cell.offset, states);
    for (unsigned int q = 0; q < states.size(); ++q)
      add(residuals[q], 1, source->value(states[q], cell.points[q].position));
  }

  for (const FaceSide &side : cell.faces)
  {
    const SpaceFace<dim> &face = discretization.space.faces()[side.face];
    const auto [inner, outer] = inner_and_outer(discretization.space, side, w);
    std::optional<BoundaryFlux<dim>> boundary;
    if (face.at_boundary())
      boundary.emplace(discretization, face, lift);
    for (unsigned int q = 0; q < inner.size(); ++q)
    {
      const Direction<dim> normal = side.sign() * face.points[q].normal;
      add(residuals.emplace_back(problem.gas.flux(inner[q], normal)), -1,
          boundary ? boundary->value(q, inner[q])
                   : problem.flux->value(inner[q], outer[q], normal));
    }
  }
  return residuals;
}

template <int dim>
PointResiduals<dim>
StrongResiduals<dim>::adjoint(const SpaceCell<dim> &cell, const Functional<dim> &functional,
                              const Vector &z, const Linearization linearization) const
{
  const EulerProblem<dim> &problem = discretization.problem;
  PointResiduals<dim> residuals =
      sum_over_directions(problem.gas, cell, w, z, transposed_product<n_equations<dim>>);
  if (const SourceTerm<dim> *source = problem.whole_source())
  {
    std::vector<State<dim>> states;
    std::vector<State<dim>> adjoints;
    cell.tables->values.evaluate(w.begin() + cell.offset, states);
    cell.tables->values.evaluate(z.begin() + cell.offset, adjoints);
    for (unsigned int q = 0; q < states.size(); ++q)
      add(residuals[q], 1,
          transposed_product(source->linearize(states[q], cell.points[q].position), adjoints[q]));
  }
  if (functional.acts_on_volume())
  {
    const auto terms = volume_integrands(discretization.space, cell, functional, w);
    for (unsigned int q = 0; q < terms.size(); ++q)
      add(residuals[q], 1, terms[q].by_state);
  }

  for (const FaceSide &side : cell.faces)
  {
    const SpaceFace<dim> &face = discretization.space.faces()[side.face];
    const auto [inner, outer] = inner_and_outer(discretization.space, side, w);
    auto [jump, outer_z] = inner_and_outer(discretization.space, side, z);
    std::optional<BoundaryFlux<dim>> boundary;
    if (face.at_boundary())
      boundary.emplace(discretization, face, lift);
    std::vector<PointIntegrand<dim>> terms(inner.size());
    if (boundary && functional.acts_on(face.boundary_id))
      terms = boundary_integrands(discretization, face, functional, w, lift, linearization);
    for (unsigned int q = 0; q < inner.size(); ++q)
    {
      State<dim> &residual = residuals.emplace_back(terms[q].by_state);
      StateMatrix<dim> outflow;
      if (boundary)
        outflow = boundary->linearize(q, inner[q], linearization);
      else
      {
        outflow = problem.flux->linearize(inner[q], outer[q], side.sign() * face.points[q].normal,
                                          linearization)[0];
        add(jump[q], -1, outer_z[q]);
      }
      add(residual, -1, transposed_product(outflow, jump[q]));
    }
  }
  return residuals;
}

template <int dim>
std::array<State<dim>, 2> volume_and_boundary_norms(const HpSpace<dim> &space,
                                                    const SpaceCell<dim> &cell,
                                                    const std::vector<State<dim>> &values)
{
  std::array<State<dim>, 2> norms{};
  auto value = values.begin();
  const auto add_squares = [&](const auto &points, State<dim> &sums)
  {
    for (const auto &point : points)
    {
      for (unsigned int c = 0; c < n_equations<dim>; ++c)
        sums[c] += point.weight * (*value)[c] * (*value)[c];
      ++value;
    }
  };
  add_squares(cell.points, norms[0]);
  for (const FaceSide &side : cell.faces)
    add_squares(space.faces()[side.face].points, norms[1]);
  for (State<dim> &part : norms)
    for (double &norm : part)
      norm = std::sqrt(norm);
  return norms;
}

template class StrongResiduals<2>;
template std::array<State<2>, 2> volume_and_boundary_norms<2>(const HpSpace<2> &,
                                                              const SpaceCell<2> &,
                                                              const std::vector<State<2>> &);
template class StrongResiduals<3>;
template std::array<State<3>, 2> volume_and_boundary_norms<3>(const HpSpace<3> &,
                                                              const SpaceCell<3> &,
                                                              const std::vector<State<3>> &);
} // namespace fulmar::internal
