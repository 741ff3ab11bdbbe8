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

/// A point of a face, seen from one of its cells.
template <int dim>
struct Jump
{
  Direction<dim> normal;
  const State<dim> &inner;
  const State<dim> &outer;
  const State<dim> &adjoint;
  const State<dim> &outer_adjoint;
};

/// The sums over each cell's interior faces of half of term(jump).
template <int dim, typename Term>
std::vector<double> integrate_jumps(const HpSpace<dim> &space, const Vector &w, const Vector &z,
                                    const Term &term)
{
  const GhostValues state_ghosts(w);
  const GhostValues adjoint_ghosts(z);
  std::vector<double> sums(space.cells().size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        thread_local std::array<std::vector<State<dim>>, 2> states;
        thread_local std::array<std::vector<State<dim>>, 2> adjoints;
        for (const FaceSide &side : cell.faces)
          if (const SpaceFace<dim> &face = space.faces()[side.face]; !face.at_boundary())
          {
            for (unsigned int k = 0; k < 2; ++k)
            {
              evaluate_trace(space, face, k ^ side.side, w, states[k]);
              evaluate_trace(space, face, k ^ side.side, z, adjoints[k]);
            }
            for (unsigned int q = 0; q < face.points.size(); ++q)
              if (momentum<dim>(states[0][q]).norm() > 0)
                sums[cell.index] +=
                    face.points[q].weight / 2 *
                    term(Jump<dim>{side.sign() * face.points[q].normal, states[0][q], states[1][q],
                                   adjoints[0][q], adjoints[1][q]});
          }
      });
  return sums;
}

/// The part of the flux that is odd in its two states.
template <int dim>
State<dim> dissipation(const NumericalFlux<dim> &flux, const Jump<dim> &jump)
{
  State<dim> difference = flux.value(jump.inner, jump.outer, jump.normal);
  add(difference, -1., flux.value(jump.outer, jump.inner, jump.normal));
  return scaled(0.5, difference);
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
                      [&](const Jump<dim> &jump)
                      {
                        const Direction<dim> v = gas.velocity(jump.inner);
                        return worth_of_momentum<dim>(jump.inner, jump.adjoint) * jump.inner[0] *
                               std::abs(v * jump.normal) / v.norm() *
                               std::pow(shear_jump<dim>(gas, jump.inner, jump.outer), 2);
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
  return integrate_jumps(
      discretization.space, w, z,
      [&](const Jump<dim> &jump)
      {
        const Direction<dim> v = (gas.velocity(jump.inner) + gas.velocity(jump.outer)) / 2;
        const Direction<dim> shear = gas.velocity(jump.inner) - gas.velocity(jump.outer);
        if (!(shear.norm_square() * v.norm_square() > 0))
          return 0.;

        // A shear feels a stress of rho lambda [v] / 2 from the dissipation.
        const State<dim> loss = dissipation(*discretization.problem.flux, jump);
        const double work = 2 * shear * (momentum<dim>(loss) - loss[0] * v);
        return -momentum<dim>(jump.adjoint) * v / v.norm_square() * work *
               std::pow(shear_jump<dim>(gas, jump.inner, jump.outer), 2) / shear.norm_square();
      });
}

template <int dim>
std::vector<double> shock_smearing_errors(const Discretization<dim> &discretization,
                                          const Vector &w, const Vector &z)
{
  // A cubic has four degrees of freedom across a shock, and each smears it about as a face does.
  constexpr double jumps_per_face = 4;
  return integrate_jumps(discretization.space, w, z,
                         [&](const Jump<dim> &jump)
                         {
                           const State<dim> loss = dissipation(*discretization.problem.flux, jump);
                           return jumps_per_face *
                                  (dot(loss, jump.adjoint) - dot(loss, jump.outer_adjoint));
                         });
}

template <int dim>
std::vector<double> shear_jumps(const Discretization<dim> &discretization, const Vector &w)
{
  const Gas<dim> &gas = discretization.problem.gas;
  std::vector<double> jumps =
      integrate_jumps(discretization.space, w, w,
                      [&](const Jump<dim> &jump)
                      {
                        return 2 * std::pow(shear_jump<dim>(gas, jump.inner, jump.outer) /
                                                gas.sound_speed(jump.inner),
                                            2);
                      });
  for (const SpaceCell<dim> &cell : discretization.space.cells())
    jumps[cell.index] = std::sqrt(jumps[cell.index] / cell.surface);
  return jumps;
}

template std::vector<double> shock_smearing_errors(const Discretization<2> &, const Vector &,
                                                   const Vector &);
template std::vector<double> shear_jumps(const Discretization<2> &, const Vector &);
template std::vector<double> shock_smearing_errors(const Discretization<3> &, const Vector &,
                                                   const Vector &);
template std::vector<double> shear_jumps(const Discretization<3> &, const Vector &);
template std::vector<double> jet_errors(const Discretization<2> &, const Vector &, const Vector &);
template std::vector<double> jet_errors(const Discretization<3> &, const Vector &, const Vector &);
template std::vector<double> slip_line_errors(const Discretization<2> &, const Vector &,
                                              const Vector &);
template std::vector<double> slip_line_errors(const Discretization<3> &, const Vector &,
                                              const Vector &);
} // namespace fulmar::internal
