#include "residual.h"

#include <limits>

#include "boundary_flux.h"
#include "functional.h"

namespace fulmar::internal
{
namespace
{
/// A NaN in the residual tells the solver that a step has gone too far.
template <int dim>
void poison_if_unphysical(const Gas<dim> &gas, const std::vector<State<dim>> &states,
                          State<dim> &flux)
{
  if (!std::all_of(states.begin(), states.end(),
                   [&](const State<dim> &w) { return gas.is_physical(w); }))
    flux[0] = std::numeric_limits<double>::quiet_NaN();
}
} // namespace

template <int dim>
ResidualWorkers<dim>::ResidualWorkers(const Discretization<dim> &discretization, const Vector &w)
    : discretization(discretization), w(w), lift(boundary_lift(discretization, w)),
      viscosity(viscous_terms(discretization, w))
{
  Assert(discretization.space.holds(w), dealii::ExcMessage("The state is of another space."));
}

template <int dim>
void ResidualWorkers<dim>::cell(const SpaceCell<dim> &cell, const double *coefficients,
                                double *residual) const
{
  const EulerProblem<dim> &problem = discretization.problem;
  thread_local std::array<std::vector<State<dim>>, 2> buffers;
  std::vector<State<dim>> &states = buffers[0];
  std::vector<State<dim>> &fluxes = buffers[1];

  cell.tables->values.evaluate(coefficients, states);
  fluxes.resize(states.size() * dim);
  for (unsigned int q = 0; q < states.size(); ++q)
    for (unsigned int d = 0; d < dim; ++d)
      fluxes[q * dim + d] = problem.gas.flux(states[q], -cell.points[q].metric[d]);
  poison_if_unphysical<dim>(problem.gas, states, fluxes[0]);
  cell.tables->gradients.integrate(fluxes.data(), residual);

  if (const SourceTerm<dim> *source = problem.whole_source())
  {
    for (unsigned int q = 0; q < states.size(); ++q)
      states[q] = scaled(-cell.points[q].weight, source->value(states[q], cell.points[q].position));
    cell.tables->values.integrate(states.data(), residual);
  }
  viscosity->add_residual(cell, coefficients, residual);
}

template <int dim>
void ResidualWorkers<dim>::boundary(const SpaceFace<dim> &face, const double *coefficients,
                                    double *residual) const
{
  thread_local std::vector<State<dim>> states;
  thread_local std::vector<State<dim>> fluxes;
  const BoundaryFlux<dim> flux(discretization, face, lift);
  face.traces[0]->evaluate(coefficients, states);
  fluxes.resize(states.size());
  for (unsigned int q = 0; q < states.size(); ++q)
    fluxes[q] = scaled(face.points[q].weight, flux.value(q, states[q]));
  poison_if_unphysical<dim>(discretization.problem.gas, states, fluxes[0]);
  face.traces[0]->integrate(fluxes.data(), residual);
}

template <int dim>
void ResidualWorkers<dim>::face(const SpaceFace<dim> &face,
                                const std::array<const double *, 2> &coefficients,
                                State<dim> *fluxes) const
{
  const EulerProblem<dim> &problem = discretization.problem;
  thread_local std::array<std::vector<State<dim>>, 2> buffers;
  std::array<std::vector<State<dim>>, 2> &traces = buffers;
  for (unsigned int side = 0; side < 2; ++side)
    face.traces[side]->evaluate(coefficients[side], traces[side]);
  for (unsigned int q = 0; q < face.points.size(); ++q)
    fluxes[q] = scaled(face.points[q].weight,
                       problem.flux->value(traces[0][q], traces[1][q], face.points[q].normal));
  if (const double penalty = viscosity->jump_penalty(face); penalty != 0)
    for (unsigned int q = 0; q < face.points.size(); ++q)
    {
      add(fluxes[q], penalty * face.points[q].weight, traces[0][q]);
      add(fluxes[q], -penalty * face.points[q].weight, traces[1][q]);
    }
  for (const std::vector<State<dim>> &trace : traces)
    poison_if_unphysical<dim>(problem.gas, trace, fluxes[0]);
}

template <int dim>
void ResidualWorkers<dim>::add_fluxes(const SpaceFace<dim> &face, const unsigned int side,
                                      const State<dim> *fluxes, double *residual)
{
  thread_local std::vector<State<dim>> reversed;
  if (side == 1)
  {
    reversed.resize(face.points.size());
    std::transform(fluxes, fluxes + reversed.size(), reversed.begin(),
                   [](const State<dim> &flux) { return scaled(-1, flux); });
  }
  face.traces[side]->integrate(side == 0 ? fluxes : reversed.data(), residual);
}

template <int dim>
void ResidualWorkers<dim>::local_residual(const SpaceCell<dim> &own, const double *coefficients,
                                          double *residual) const
{
  const HpSpace<dim> &space = discretization.space;
  std::fill_n(residual, own.n_unknowns, 0.);
  cell(own, coefficients, residual);
  std::vector<State<dim>> fluxes;
  for (const FaceSide &side : own.faces)
    if (const SpaceFace<dim> &shared = space.faces()[side.face]; shared.at_boundary())
      boundary(shared, coefficients, residual);
    else
    {
      std::array<const double *, 2> sides{};
      sides[side.side] = coefficients;
      sides[1 - side.side] = w.begin() + space.cell(shared.cells[1 - side.side]).offset;
      fluxes.resize(shared.points.size());
      face(shared, sides, fluxes.data());
      add_fluxes(shared, side.side, fluxes.data(), residual);
    }
}

template <int dim>
Vector assemble_residual(const Discretization<dim> &discretization, const Vector &w)
{
  const HpSpace<dim> &space = discretization.space;
  const GhostValues ghosts(w);
  const ResidualWorkers<dim> workers(discretization, w);

  // Each flux is computed once and then collected by both of its cells, so no copier is needed.
  std::vector<State<dim>> fluxes(space.layout().n_coupling_points);
  const auto fluxes_of = [&](const SpaceFace<dim> &face)
  { return &fluxes[space.layout().couplings[face.coupling].first_point]; };
  space.loop_interior_faces(
      [&](const SpaceFace<dim> &face)
      {
        workers.face(face,
                     {{w.begin() + space.cell(face.cells[0]).offset,
                       w.begin() + space.cell(face.cells[1]).offset}},
                     fluxes_of(face));
      });

  Vector residual = space.make_vector();
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        double *rows = residual.begin() + cell.offset;
        workers.cell(cell, w.begin() + cell.offset, rows);
        for (const FaceSide &side : cell.faces)
          if (const SpaceFace<dim> &face = space.faces()[side.face]; face.at_boundary())
            workers.boundary(face, w.begin() + cell.offset, rows);
          else
            workers.add_fluxes(face, side.side, fluxes_of(face), rows);
      });
  return residual;
}

template <int dim>
std::vector<double> weighted_source(const Discretization<dim> &discretization, const Vector &w,
                                    const Vector &z)
{
  std::vector<double> parts(discretization.space.cells().size());
  if (const auto &source = discretization.problem.source)
    discretization.space.loop_cells(
        [&](const SpaceCell<dim> &cell)
        {
          std::vector<State<dim>> states;
          std::vector<State<dim>> weights;
          cell.tables->values.evaluate(w.begin() + cell.offset, states);
          cell.tables->values.evaluate(z.begin() + cell.offset, weights);
          for (unsigned int q = 0; q < states.size(); ++q)
            parts[cell.index] += cell.points[q].weight *
                                 dot(source->value(states[q], cell.points[q].position), weights[q]);
        });
  return parts;
}

template <int dim>
Vector residual_weights(const HpSpace<dim> &space)
{
  return space.cellwise_vector([](const SpaceCell<dim> &cell) { return 1 / cell.surface; });
}

template <int dim>
void add_mass_product(const HpSpace<dim> &space, const std::vector<double> &cell_factors,
                      const Vector &vector, Vector &result)
{
  AssertDimension(cell_factors.size(), space.cells().size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        thread_local std::vector<State<dim>> values;
        cell.tables->values.evaluate(vector.begin() + cell.offset, values);
        for (unsigned int q = 0; q < values.size(); ++q)
          values[q] = scaled(cell_factors[cell.index] * cell.points[q].weight, values[q]);
        cell.tables->values.integrate(values.data(), result.begin() + cell.offset);
      });
}

template Vector assemble_residual(const Discretization<2> &, const Vector &);
template class ResidualWorkers<2>;
template std::vector<double> weighted_source(const Discretization<2> &, const Vector &,
                                             const Vector &);
template Vector residual_weights(const HpSpace<2> &);
template void add_mass_product(const HpSpace<2> &, const std::vector<double> &, const Vector &,
                               Vector &);

template Vector assemble_residual(const Discretization<3> &, const Vector &);
template class ResidualWorkers<3>;
template std::vector<double> weighted_source(const Discretization<3> &, const Vector &,
                                             const Vector &);
template Vector residual_weights(const HpSpace<3> &);
template void add_mass_product(const HpSpace<3> &, const std::vector<double> &, const Vector &,
                               Vector &);
} // namespace fulmar::internal
