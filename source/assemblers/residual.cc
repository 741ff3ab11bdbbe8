#include <fulmar/assemblers/boundary_flux.h>
#include <fulmar/assemblers/functional.h>
#include <fulmar/assemblers/residual.h>

#include <limits>

namespace fulmar::internal
{
namespace
{
template <int dim>
bool all_physical(const Gas<dim> &gas, const std::vector<State<dim>> &states)
{
  return std::all_of(states.begin(), states.end(),
                     [&](const State<dim> &w) { return gas.is_physical(w); });
}

template <int dim>
void poison(State<dim> &flux)
{
  flux[0] = std::numeric_limits<double>::quiet_NaN();
}

/// The weighted flux at each point of an interior face, out of its first cell.
template <int dim>
void interior_fluxes(const EulerProblem<dim> &problem, const ViscousTerms<dim> &viscosity,
                     const SpaceFace<dim> &face, const std::array<std::vector<State<dim>>, 2> &w,
                     State<dim> *fluxes)
{
  for (unsigned int q = 0; q < face.points.size(); ++q)
    fluxes[q] =
        scaled(face.points[q].weight, problem.flux->value(w[0][q], w[1][q], face.points[q].normal));
  if (const double penalty = viscosity.jump_penalty(face); penalty != 0)
    for (unsigned int q = 0; q < face.points.size(); ++q)
    {
      add(fluxes[q], penalty * face.points[q].weight, w[0][q]);
      add(fluxes[q], -penalty * face.points[q].weight, w[1][q]);
    }
  if (!all_physical<dim>(problem.gas, w[0]) || !all_physical<dim>(problem.gas, w[1]))
    poison<dim>(fluxes[0]);
}

/// Adds a cell's residual. interior(side, fluxes) gives interior_fluxes() of one of its faces.
template <int dim, typename Interior>
void add_cell_residual(const Discretization<dim> &discretization, const SpaceCell<dim> &cell,
                       const double *coefficients, const double lift, const Interior &interior,
                       double *residual)
{
  const Gas<dim> &gas = discretization.problem.gas;
  thread_local std::array<std::vector<State<dim>>, 2> buffers;
  std::vector<State<dim>> &w = buffers[0];
  std::vector<State<dim>> &fluxes = buffers[1];

  cell.tables->values.evaluate(coefficients, w);
  fluxes.resize(w.size() * dim);
  for (unsigned int q = 0; q < w.size(); ++q)
    for (unsigned int d = 0; d < dim; ++d)
      fluxes[q * dim + d] = gas.flux(w[q], -cell.points[q].metric[d]);
  if (!all_physical<dim>(gas, w))
    poison<dim>(fluxes[0]);
  cell.tables->gradients.integrate(fluxes.data(), residual);

  for (const FaceSide &side : cell.faces)
  {
    const SpaceFace<dim> &face = discretization.space.faces()[side.face];
    fluxes.resize(face.points.size());
    if (face.at_boundary())
    {
      const BoundaryFlux<dim> flux(discretization, face, lift);
      face.traces[0]->evaluate(coefficients, w);
      for (unsigned int q = 0; q < w.size(); ++q)
        fluxes[q] = scaled(face.points[q].weight, flux.value(q, w[q]));
      if (!all_physical<dim>(gas, w))
        poison<dim>(fluxes[0]);
    }
    else
    {
      interior(side, fluxes.data());
      for (State<dim> &flux : fluxes)
        flux = scaled(side.sign(), flux);
    }
    face.traces[side.side]->integrate(fluxes.data(), residual);
  }
}
} // namespace

template <int dim>
Vector assemble_residual(const Discretization<dim> &discretization, const Vector &w)
{
  const HpSpace<dim> &space = discretization.space;
  const double lift = boundary_lift(discretization, w);
  const GhostValues ghosts(w);
  const auto viscosity = viscous_terms(discretization, w);

  // Each flux is computed once, and then both of its cells collect it.
  std::vector<State<dim>> fluxes(space.layout().n_coupling_points);
  const auto fluxes_of = [&](const SpaceFace<dim> &face)
  { return &fluxes[space.layout().couplings[face.coupling].first_point]; };
  space.loop_interior_faces(
      [&](const SpaceFace<dim> &face)
      {
        thread_local std::array<std::vector<State<dim>>, 2> traces;
        for (unsigned int side = 0; side < 2; ++side)
          evaluate_trace(space, face, side, w, traces[side]);
        interior_fluxes<dim>(discretization.problem, *viscosity, face, traces, fluxes_of(face));
      });

  Vector residual = space.make_vector();
  const auto collect = [&](const FaceSide &side, State<dim> *result)
  {
    const SpaceFace<dim> &face = space.faces()[side.face];
    std::copy_n(fluxes_of(face), face.points.size(), result);
  };
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        add_cell_residual(discretization, cell, w.begin() + cell.offset, lift, collect,
                          residual.begin() + cell.offset);
        viscosity->add_residual(cell, w.begin() + cell.offset, residual.begin() + cell.offset);
      });
  return residual;
}

template <int dim>
LocalResiduals<dim>::LocalResiduals(const Discretization<dim> &discretization, const Vector &w)
    : discretization(discretization), w(w), lift(boundary_lift(discretization, w)),
      viscosity(viscous_terms(discretization, w))
{
}

template <int dim>
void LocalResiduals<dim>::assemble(const SpaceCell<dim> &cell, const double *coefficients,
                                   double *residual) const
{
  std::array<std::vector<State<dim>>, 2> traces;
  const auto against_neighbor = [&](const FaceSide &side, State<dim> *result)
  {
    const SpaceFace<dim> &face = discretization.space.faces()[side.face];
    face.traces[side.side]->evaluate(coefficients, traces[side.side]);
    evaluate_trace(discretization.space, face, 1 - side.side, w, traces[1 - side.side]);
    interior_fluxes<dim>(discretization.problem, *viscosity, face, traces, result);
  };
  std::fill_n(residual, cell.n_unknowns, 0.);
  add_cell_residual(discretization, cell, coefficients, lift, against_neighbor, residual);
  viscosity->add_residual(cell, coefficients, residual);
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
template class LocalResiduals<2>;
template Vector residual_weights(const HpSpace<2> &);
template void add_mass_product(const HpSpace<2> &, const std::vector<double> &, const Vector &,
                               Vector &);

template Vector assemble_residual(const Discretization<3> &, const Vector &);
template class LocalResiduals<3>;
template Vector residual_weights(const HpSpace<3> &);
template void add_mass_product(const HpSpace<3> &, const std::vector<double> &, const Vector &,
                               Vector &);
} // namespace fulmar::internal
