#include "viscosities.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
class NoViscosity : public ViscousTerms<dim>
{
public:
  bool add_residual(const SpaceCell<dim> &, const double *, double *) const override
  {
    return false;
  }

  std::vector<double> derivative(const SpaceCell<dim> &, const double *) const override
  {
    return {};
  }
};

/// A vector on a cell's own side of an interior face, less that on the other.
template <int dim>
std::vector<State<dim>> jump_across(const HpSpace<dim> &space, const FaceSide &side,
                                    const Vector &vector)
{
  std::vector<State<dim>> own;
  std::vector<State<dim>> other;
  evaluate_trace(space, space.faces()[side.face], side.side, vector, own);
  evaluate_trace(space, space.faces()[side.face], 1 - side.side, vector, other);
  for (unsigned int q = 0; q < own.size(); ++q)
    add(own[q], -1, other[q]);
  return own;
}

/// The weighted fluxes of the jump penalty out of a cell. Empty where there is none.
template <int dim>
std::vector<State<dim>> penalty_fluxes(const HpSpace<dim> &space, const ViscousTerms<dim> &terms,
                                       const FaceSide &side, const Vector &w)
{
  const SpaceFace<dim> &face = space.faces()[side.face];
  if (face.at_boundary() || terms.jump_penalty(face) == 0)
    return {};
  std::vector<State<dim>> fluxes = jump_across(space, side, w);
  for (unsigned int q = 0; q < fluxes.size(); ++q)
    fluxes[q] = scaled(terms.jump_penalty(face) * face.points[q].weight, fluxes[q]);
  return fluxes;
}

template <int dim>
class NoShockCapturing : public ShockCapturing<dim>
{
public:
  std::unique_ptr<ViscousTerms<dim>> at(const Discretization<dim> &, const Vector &) const override
  {
    return std::make_unique<NoViscosity<dim>>();
  }
};
} // namespace

template <int dim>
const Registry<ShockCapturing<dim>> &shock_capturings()
{
  static const auto registry = []
  {
    Registry<ShockCapturing<dim>> choices("shock capturing");
    choices.add("residual", residual_viscosity<dim>);
    choices.add("jump", jump_viscosity<dim>);
    choices.template add<NoShockCapturing<dim>>("none");
    return choices;
  }();
  return registry;
}

template <int dim>
std::unique_ptr<ViscousTerms<dim>> viscous_terms(const Discretization<dim> &discretization,
                                                 const Vector &w)
{
  const auto &choice = discretization.problem.shock_capturing;
  return choice ? choice->at(discretization, w) : std::make_unique<NoViscosity<dim>>();
}

template <int dim>
Vector assemble_viscous_residual(const Discretization<dim> &discretization, const Vector &w)
{
  const HpSpace<dim> &space = discretization.space;
  const GhostValues ghosts(w);
  const auto terms = viscous_terms(discretization, w);
  Vector residual = space.make_vector();
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        terms->add_residual(cell, w.begin() + cell.offset, residual.begin() + cell.offset);
        for (const FaceSide &side : cell.faces)
          if (const auto fluxes = penalty_fluxes(space, *terms, side, w); !fluxes.empty())
            space.faces()[side.face].traces[side.side]->integrate(fluxes.data(),
                                                                  residual.begin() + cell.offset);
      });
  return residual;
}

template <int dim>
std::vector<WeightedViscosity> weighted_viscosity(const Discretization<dim> &discretization,
                                                  const Vector &w, const Vector &z)
{
  const HpSpace<dim> &space = discretization.space;
  const GhostValues state_ghosts(w);
  const GhostValues adjoint_ghosts(z);
  const auto terms = viscous_terms(discretization, w);
  std::vector<WeightedViscosity> parts(space.cells().size());
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        WeightedViscosity &part = parts[cell.index];
        std::vector<double> inside(cell.n_unknowns);
        const auto weighted = [&]
        { return std::inner_product(inside.begin(), inside.end(), z.begin() + cell.offset, 0.); };
        const bool has_profile =
            terms->add_profile_residual(cell, w.begin() + cell.offset, inside.data());
        part.profile = has_profile ? weighted() : 0;
        std::fill(inside.begin(), inside.end(), 0.);
        if (terms->add_residual(cell, w.begin() + cell.offset, inside.data()))
          part.rest = weighted() - part.profile;
        for (const FaceSide &side : cell.faces)
          if (const auto fluxes = penalty_fluxes(space, *terms, side, w); !fluxes.empty())
          {
            const std::vector<State<dim>> jumps = jump_across(space, side, z);
            for (unsigned int q = 0; q < fluxes.size(); ++q)
              (has_profile ? part.profile : part.rest) += dot(fluxes[q], jumps[q]) / 2;
          }
      });
  return parts;
}

template std::vector<WeightedViscosity> weighted_viscosity(const Discretization<2> &,
                                                           const Vector &, const Vector &);
template const Registry<ShockCapturing<2>> &shock_capturings<2>();
template std::unique_ptr<ViscousTerms<2>> viscous_terms(const Discretization<2> &, const Vector &);
template Vector assemble_viscous_residual(const Discretization<2> &, const Vector &);

template std::vector<WeightedViscosity> weighted_viscosity(const Discretization<3> &,
                                                           const Vector &, const Vector &);
template const Registry<ShockCapturing<3>> &shock_capturings<3>();
template std::unique_ptr<ViscousTerms<3>> viscous_terms(const Discretization<3> &, const Vector &);
template Vector assemble_viscous_residual(const Discretization<3> &, const Vector &);
} // namespace fulmar::internal
