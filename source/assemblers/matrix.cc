#include "matrix.h"

#include "boundary_flux.h"
#include "functional.h"

namespace fulmar::internal
{
template <int dim>
MatrixWorkers<dim>::MatrixWorkers(const Discretization<dim> &discretization, const Vector &w,
                                  const Linearization linearization, EulerMatrix<dim> &matrix)
    : discretization(discretization), w(w), linearization(linearization), matrix(matrix),
      lift(boundary_lift(discretization, w)), viscosity(viscous_terms(discretization, w))
{
  Assert(discretization.space.holds(w), dealii::ExcMessage("The state is of another space."));
  Assert(&matrix.layout() == &discretization.space.layout(),
         dealii::ExcMessage("The matrix is of another space."));
}

template <int dim>
void MatrixWorkers<dim>::face(const SpaceFace<dim> &face) const
{
  const double jump_penalty = viscosity->jump_penalty(face);
  thread_local std::array<std::vector<State<dim>>, 2> traces;
  for (unsigned int side = 0; side < 2; ++side)
    evaluate_trace(discretization.space, face, side, w, traces[side]);
  for (unsigned int q = 0; q < face.points.size(); ++q)
  {
    auto [by_first, by_second] = discretization.problem.flux->linearize(
        traces[0][q], traces[1][q], face.points[q].normal, linearization);
    for (unsigned int c = 0; c < n_equations<dim>; ++c)
    {
      by_first[c][c] += jump_penalty;
      by_second[c][c] -= jump_penalty;
    }
    matrix.point_matrices(face.coupling, 0).set(q, scaled(face.points[q].weight, by_second));
    matrix.point_matrices(face.coupling, 1).set(q, scaled(-face.points[q].weight, by_first));
  }
}

template <int dim>
void MatrixWorkers<dim>::cell(const SpaceCell<dim> &cell, const double mass_factor) const
{
  const Gas<dim> &gas = discretization.problem.gas;
  thread_local std::vector<State<dim>> states;
  cell.tables->values.evaluate(w.begin() + cell.offset, states);
  for (unsigned int d = 0; d < dim; ++d)
  {
    PointMatrices<n_equations<dim>> matrices = matrix.interior_matrices(cell.index, d);
    for (unsigned int q = 0; q < states.size(); ++q)
      matrices.set(q, gas.flux_jacobian(states[q], -cell.points[q].metric[d]));
  }
  for (unsigned int q = 0; q < states.size(); ++q)
    matrix.masses(cell.index)[q] = mass_factor * cell.points[q].weight;
  matrix.dense_terms[cell.index].assign(viscosity->derivative(cell, w.begin() + cell.offset),
                                        cell.n_unknowns, n_equations<dim>);

  std::vector<StateMatrix<dim>> &reactions = matrix.reactions[cell.index];
  reactions.clear();
  if (const SourceTerm<dim> *source = discretization.problem.whole_source())
    for (unsigned int q = 0; q < states.size(); ++q)
      reactions.push_back(
          scaled(-cell.points[q].weight, source->linearize(states[q], cell.points[q].position)));
}

template <int dim>
void MatrixWorkers<dim>::boundary(const SpaceFace<dim> &face) const
{
  thread_local std::vector<State<dim>> states;
  evaluate_trace(discretization.space, face, 0, w, states);
  PointMatrices<n_equations<dim>> matrices =
      matrix.border_matrices(matrix.layout().blocks[face.cells[0]].borders[face.border]);
  const BoundaryFlux<dim> flux(discretization, face, lift);
  for (unsigned int q = 0; q < states.size(); ++q)
    matrices.set(q, scaled(face.points[q].weight, flux.linearize(q, states[q], linearization)));
}

template <int dim>
void assemble_matrix(const Discretization<dim> &discretization, const Vector &w,
                     const Linearization linearization, EulerMatrix<dim> &matrix,
                     const std::vector<double> &mass_factors)
{
  const HpSpace<dim> &space = discretization.space;
  Assert(mass_factors.empty() || mass_factors.size() == space.cells().size(),
         dealii::ExcDimensionMismatch(mass_factors.size(), space.cells().size()));
  const GhostValues ghosts(w);
  const MatrixWorkers<dim> workers(discretization, w, linearization, matrix);
  space.loop_interior_faces([&](const SpaceFace<dim> &face) { workers.face(face); });
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        workers.cell(cell, mass_factors.empty() ? 0 : mass_factors[cell.index]);
        for (const FaceSide &side : cell.faces)
          if (const SpaceFace<dim> &face = space.faces()[side.face]; face.at_boundary())
            workers.boundary(face);
      });

  // The far field's vortex ties each of its faces to the whole wall.
  matrix.rank_one.reset();
  if (const auto &functional = discretization.problem.lift)
    matrix.rank_one = {
        assemble_lift_sensitivity(discretization, w),
        assemble_functional_derivative(discretization, *functional, w, linearization)};
}

template class MatrixWorkers<2>;
template class MatrixWorkers<3>;
template void assemble_matrix<2>(const Discretization<2> &, const Vector &, Linearization,
                                 EulerMatrix<2> &, const std::vector<double> &);
template void assemble_matrix<3>(const Discretization<3> &, const Vector &, Linearization,
                                 EulerMatrix<3> &, const std::vector<double> &);
} // namespace fulmar::internal
