#include <fulmar/assemblers/boundary_flux.h>
#include <fulmar/assemblers/functional.h>
#include <fulmar/assemblers/matrix.h>
#include <fulmar/assemblers/shock_capturing.h>

namespace fulmar::internal
{
namespace
{
template <int dim>
void assemble_couplings(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                        const Vector &w, const Linearization linearization,
                        const double jump_penalty, EulerMatrix<dim> &matrix)
{
  thread_local std::array<std::vector<State<dim>>, 2> traces;
  for (unsigned int side = 0; side < 2; ++side)
    evaluate_trace(discretization.space, face, side, w, traces[side]);
  for (unsigned int q = 0; q < face.points.size(); ++q)
  {
    auto [by_first, by_second] = discretization.problem.flux->linearize(
        traces[0][q], traces[1][q], face.points[q].normal, linearization);
    for (unsigned int c = 0; c < dim + 2; ++c)
    {
      by_first[c][c] += jump_penalty;
      by_second[c][c] -= jump_penalty;
    }
    matrix.point_matrices(face.coupling, 0)[q] = scaled(face.points[q].weight, by_second);
    matrix.point_matrices(face.coupling, 1)[q] = scaled(-face.points[q].weight, by_first);
  }
}

template <int dim>
void assemble_interior(const Gas<dim> &gas, const SpaceCell<dim> &cell, const Vector &w,
                       const double mass_factor, EulerMatrix<dim> &matrix)
{
  thread_local std::vector<State<dim>> states;
  cell.tables->values.evaluate(w.begin() + cell.offset, states);
  StateMatrix<dim> *matrices = matrix.interior_matrices(cell.index);
  for (unsigned int q = 0; q < states.size(); ++q)
  {
    for (unsigned int d = 0; d < dim; ++d)
      matrices[q * dim + d] = gas.flux_jacobian(states[q], -cell.points[q].metric[d]);
    matrix.masses(cell.index)[q] = mass_factor * cell.points[q].weight;
  }
}

template <int dim>
void assemble_border(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                     const Vector &w, const double lift, const Linearization linearization,
                     EulerMatrix<dim> &matrix)
{
  thread_local std::vector<State<dim>> states;
  evaluate_trace(discretization.space, face, 0, w, states);
  StateMatrix<dim> *matrices =
      matrix.border_matrices(matrix.layout().blocks[face.cells[0]].borders[face.border]);
  const BoundaryFlux<dim> flux(discretization, face, lift);
  for (unsigned int q = 0; q < states.size(); ++q)
    matrices[q] = scaled(face.points[q].weight, flux.linearize(q, states[q], linearization));
}
} // namespace

template <int dim>
void assemble_matrix(const Discretization<dim> &discretization, const Vector &w,
                     const Linearization linearization, EulerMatrix<dim> &matrix,
                     const std::vector<double> &mass_factors)
{
  const HpSpace<dim> &space = discretization.space;
  const double lift = boundary_lift(discretization, w);
  const GhostValues ghosts(w);
  const auto viscosity = viscous_terms(discretization, w);

  space.loop_interior_faces(
      [&](const SpaceFace<dim> &face)
      {
        assemble_couplings(discretization, face, w, linearization, viscosity->jump_penalty(face),
                           matrix);
      });

  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        assemble_interior(discretization.problem.gas, cell, w,
                          mass_factors.empty() ? 0 : mass_factors[cell.index], matrix);
        matrix.dense_terms[cell.index] = viscosity->derivative(cell, w.begin() + cell.offset);
        for (const FaceSide &side : cell.faces)
          if (const SpaceFace<dim> &face = space.faces()[side.face]; face.at_boundary())
            assemble_border(discretization, face, w, lift, linearization, matrix);
      });

  matrix.rank_one.reset();
  if (const auto &functional = discretization.problem.lift)
    matrix.rank_one = {
        assemble_lift_sensitivity(discretization, w),
        assemble_functional_derivative(discretization, *functional, w, linearization)};
}

template void assemble_matrix<2>(const Discretization<2> &, const Vector &, Linearization,
                                 EulerMatrix<2> &, const std::vector<double> &);
template void assemble_matrix<3>(const Discretization<3> &, const Vector &, Linearization,
                                 EulerMatrix<3> &, const std::vector<double> &);
} // namespace fulmar::internal
