#include "mixing_errors.h"

#include <fulmar/assemblers/composite_rule.h>
#include <fulmar/assemblers/functional.h>

namespace fulmar::internal
{
namespace
{
template <int dim>
Direction<dim> momentum_part(const State<dim> &w)
{
  Direction<dim> part;
  for (unsigned int d = 0; d < dim; ++d)
    part[d] = w[1 + d];
  return part;
}

/**
 * What a unit of lost momentum flux may change in the output. Behind a shock the total enthalpy is
 * uniform, so only the momentum along the stream counts. A jet loses a flux of energy too.
 */
template <int dim>
double worth_of_momentum(const State<dim> &w, const State<dim> &z, const bool is_jet)
{
  const Direction<dim> v = Gas<dim>::velocity(w);
  if (is_jet)
    return 2 * (momentum_part<dim>(z).norm() + v.norm() * std::abs(z[dim + 1]));
  return std::abs(momentum_part<dim>(z) * v) / v.norm();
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
  std::vector<State<dim>> projection = rule.template moments<dim + 2>(flux);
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
    if (const double push = (momentum_part<dim>(rest) - rest[0] * v).norm(); push > 0)
      sum += rule.points()[k].weight *
             worth_of_momentum<dim>(w, rule.interpolate(adjoints, k), true) * push * push /
             (w[0] * v.norm_square() + push);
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

/// An upwind flux dissipates the square of the jump, in proportion to the flow through the face.
template <int dim>
double lost_in_jump(const Gas<dim> &gas, const SpaceFace<dim> &face,
                    const std::vector<State<dim>> &inner, const std::vector<State<dim>> &outer,
                    const std::vector<State<dim>> &adjoints, const bool is_jet)
{
  double sum = 0;
  for (unsigned int q = 0; q < inner.size(); ++q)
    if (const Direction<dim> v = gas.velocity(inner[q]); v.norm() > 0)
      sum += face.points[q].weight * worth_of_momentum<dim>(inner[q], adjoints[q], is_jet) *
             inner[q][0] * std::abs(v * face.points[q].normal) / v.norm() *
             std::pow(shear_jump<dim>(gas, inner[q], outer[q]), 2);
  return sum;
}
} // namespace

template <int dim>
std::vector<double> mixing_errors(const Discretization<dim> &discretization, const Vector &w,
                                  const Vector &z, const bool has_slip_lines)
{
  const HpSpace<dim> &space = discretization.space;
  std::vector<double> errors(space.cells().size());
  if (discretization.problem.data_roughness.empty() && !has_slip_lines)
    return errors;

  const double lift = boundary_lift(discretization, w);
  std::vector<State<dim>> inner;
  std::vector<State<dim>> outer;
  std::vector<State<dim>> adjoints;
  bool has_jet = false;
  for (const SpaceFace<dim> &face : space.faces())
    if (const auto rule = CompositeRule<dim>::resolving(discretization.data_roughness(face),
                                                        face.points, dim - 1))
    {
      has_jet = true;
      evaluate_trace(space, face, 0, w, inner);
      evaluate_trace(space, face, 0, z, adjoints);
      errors[face.cells[0]] += lost_at_entry(discretization, face, *rule, inner, adjoints, lift);
    }
  has_jet = dealii::Utilities::MPI::logical_or(has_jet, space.communicator());
  if (!has_jet && !has_slip_lines)
    return errors;

  const GhostValues ghosts(w);
  for (const SpaceCell<dim> &cell : space.cells())
    for (const FaceSide &side : cell.faces)
      if (const SpaceFace<dim> &face = space.faces()[side.face]; !face.at_boundary())
      {
        evaluate_trace(space, face, side.side, w, inner);
        evaluate_trace(space, face, 1 - side.side, w, outer);
        evaluate_trace(space, face, side.side, z, adjoints);
        errors[cell.index] +=
            lost_in_jump(discretization.problem.gas, face, inner, outer, adjoints, has_jet) / 2;
      }
  return errors;
}

template std::vector<double> mixing_errors(const Discretization<2> &, const Vector &,
                                           const Vector &, bool);
template std::vector<double> mixing_errors(const Discretization<3> &, const Vector &,
                                           const Vector &, bool);
} // namespace fulmar::internal
