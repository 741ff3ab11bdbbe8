#include "mixing_errors.h"

#include "assemblers/composite_rule.h"
#include "assemblers/functional.h"

namespace fulmar::internal
{
namespace
{
/// What a unit of a jet's lost momentum flux may change in the output, with the energy that it
/// carries.
template <int dim>
double worth_of_momentum(const State<dim> &w, const State<dim> &z)
{
  return 2 * (momentum<dim>(z).norm() + Gas<dim>::velocity(w).norm() * std::abs(z[dim + 1]));
}

/// The part of the data that the face's polynomials cannot hold is lost at once.
template <int dim>
double lost_at_entry(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                     const CompositeRule<dim> &rule, const std::vector<State<dim>> &states,
                     const std::vector<State<dim>> &adjoints, const double lift)
{
  const auto flux = [&](const unsigned int k)
  {
    return discretization.condition(face).flux(rule.interpolate(states, k),
                                               boundary_point(rule.points()[k], lift));
  };
  std::vector<State<dim>> projection = rule.template moments<n_equations<dim>>(flux);
  for (unsigned int q = 0; q < projection.size(); ++q)
    projection[q] = scaled(1 / face.points[q].weight, projection[q]);

  double sum = 0;
  for (unsigned int k = 0; k < rule.points().size(); ++k)
  {
    const State<dim> w = rule.interpolate(states, k);
    State<dim> rest = flux(k);
    add(rest, -1., rule.interpolate(projection, k));
    // This is about rho dv (v + dv).
    const Direction<dim> v = Gas<dim>::velocity(w);
    if (const double push = (momentum<dim>(rest) - rest[0] * v).norm(); push > 0)
      sum += rule.points()[k].weight * worth_of_momentum<dim>(w, rule.interpolate(adjoints, k)) *
             push * push / (w[0] * v.norm_square() + push);
  }
  return sum;
}

/// The jump of the velocity less that of sound waves, by Crocco's v dv = dH - T ds.
template <int dim>
double shear_jump(const Gas<dim> &gas, const State<dim> &inner, const State<dim> &outer)
{
  const auto enthalpy = [&](const State<dim> &w) { return (w[dim + 1] + gas.pressure(w)) / w[0]; };
  const double heat = gas.pressure(inner) / (inner[0] * (gas.gamma - 1)) *
                      std::log(gas.entropy(outer) / gas.entropy(inner));
  const Direction<dim> v = gas.velocity(inner);
  return std::min((v - gas.velocity(outer)).norm(),
                  std::abs(enthalpy(outer) - enthalpy(inner) - heat) / v.norm());
}

/// The sums over each cell's interior faces of half of term(normal, inner, outer, adjoint).
template <int dim, typename Term>
std::vector<double> integrate_jumps(const HpSpace<dim> &space, const Vector &w, const Vector &z,
                                    const Term &term)
{
  const GhostValues ghosts(w);
  std::vector<double> sums(space.cells().size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        thread_local std::vector<State<dim>> inner;
        thread_local std::vector<State<dim>> outer;
        thread_local std::vector<State<dim>> adjoints;
        for (const FaceSide &side : cell.faces)
          if (const SpaceFace<dim> &face = space.faces()[side.face]; !face.at_boundary())
          {
            evaluate_trace(space, face, side.side, w, inner);
            evaluate_trace(space, face, 1 - side.side, w, outer);
            evaluate_trace(space, face, side.side, z, adjoints);
            for (unsigned int q = 0; q < inner.size(); ++q)
              if (momentum<dim>(inner[q]).norm() > 0)
                sums[cell.index] += face.points[q].weight / 2 *
                                    term(face.points[q].normal, inner[q], outer[q], adjoints[q]);
          }
      });
  return sums;
}
} // namespace

template <int dim>
std::vector<double> jet_errors(const Discretization<dim> &discretization, const Vector &w,
                               const Vector &z)
{
  const HpSpace<dim> &space = discretization.space;
  std::vector<double> errors(space.cells().size());
  if (discretization.problem.data_roughness.empty())
    return errors;

  const double lift = boundary_lift(discretization, w);
  std::vector<State<dim>> states;
  std::vector<State<dim>> adjoints;
  bool has_jet = false;
  for (const SpaceFace<dim> &face : space.faces())
    if (const auto rule = CompositeRule<dim>::resolving(discretization.data_roughness(face),
                                                        face.points, dim - 1))
    {
      has_jet = true;
      evaluate_trace(space, face, 0, w, states);
      evaluate_trace(space, face, 0, z, adjoints);
      errors[face.cells[0]] += lost_at_entry(discretization, face, *rule, states, adjoints, lift);
    }
  if (!dealii::Utilities::MPI::logical_or(has_jet, space.communicator()))
    return errors;

  // An upwind flux dissipates the square of the jump, in proportion to the flow through the face.
  const Gas<dim> &gas = discretization.problem.gas;
  const std::vector<double> in_jumps =
      integrate_jumps(space, w, z,
                      [&](const Direction<dim> &normal, const State<dim> &inner,
                          const State<dim> &outer, const State<dim> &adjoint)
                      {
                        const Direction<dim> v = gas.velocity(inner);
                        return worth_of_momentum<dim>(inner, adjoint) * inner[0] *
                               std::abs(v * normal) / v.norm() *
                               std::pow(shear_jump<dim>(gas, inner, outer), 2);
                      });
  for (unsigned int k = 0; k < errors.size(); ++k)
    errors[k] += in_jumps[k];
  return errors;
}

template <int dim>
std::vector<double> slip_line_errors(const Discretization<dim> &discretization, const Vector &w,
                                     const Vector &z)
{
  const Gas<dim> &gas = discretization.problem.gas;
  const NumericalFlux<dim> &flux = *discretization.problem.flux;
  return integrate_jumps(discretization.space, w, z,
                         [&](const Direction<dim> &normal, const State<dim> &inner,
                             const State<dim> &outer, const State<dim> &adjoint)
                         {
                           const Direction<dim> v = (gas.velocity(inner) + gas.velocity(outer)) / 2;
                           const Direction<dim> jump = gas.velocity(inner) - gas.velocity(outer);
                           if (!(jump.norm_square() * v.norm_square() > 0))
                             return 0.;

                           // The flux's dissipation is its odd part. A shear feels a stress of rho
                           // lambda [v] from it.
                           State<dim> dissipation = flux.value(inner, outer, normal);
                           add(dissipation, -1., flux.value(outer, inner, normal));
                           const double work =
                               jump * (momentum<dim>(dissipation) - dissipation[0] * v);
                           return -momentum<dim>(adjoint) * v / v.norm_square() * work *
                                  std::pow(shear_jump<dim>(gas, inner, outer), 2) /
                                  jump.norm_square();
                         });
}

template std::vector<double> jet_errors(const Discretization<2> &, const Vector &, const Vector &);
template std::vector<double> jet_errors(const Discretization<3> &, const Vector &, const Vector &);
template std::vector<double> slip_line_errors(const Discretization<2> &, const Vector &,
                                              const Vector &);
template std::vector<double> slip_line_errors(const Discretization<3> &, const Vector &,
                                              const Vector &);
} // namespace fulmar::internal
