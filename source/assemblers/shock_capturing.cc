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

template <int dim>
std::unique_ptr<ViscousTerms<dim>> no_viscosity(const Discretization<dim> &, const Vector &)
{
  return std::make_unique<NoViscosity<dim>>();
}

template <int dim, auto make_terms>
class BuiltInShockCapturing : public ShockCapturing<dim>
{
public:
  std::unique_ptr<ViscousTerms<dim>> at(const Discretization<dim> &discretization,
                                        const Vector &w) const override
  {
    return make_terms(discretization, w);
  }
};
} // namespace

template <int dim>
const Registry<ShockCapturing<dim>> &shock_capturings()
{
  static const auto registry = []
  {
    Registry<ShockCapturing<dim>> choices("shock capturing");
    choices.template add<BuiltInShockCapturing<dim, residual_viscosity<dim>>>("residual");
    choices.add("jump", jump_viscosity<dim>);
    choices.template add<BuiltInShockCapturing<dim, no_viscosity<dim>>>("none");
    return choices;
  }();
  return registry;
}

template <int dim>
std::unique_ptr<ViscousTerms<dim>> viscous_terms(const Discretization<dim> &discretization,
                                                 const Vector &w)
{
  const auto &choice = discretization.problem.shock_capturing;
  return choice ? choice->at(discretization, w) : no_viscosity(discretization, w);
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
        std::array<std::vector<State<dim>>, 2> traces;
        for (const FaceSide &side : cell.faces)
        {
          const SpaceFace<dim> &face = space.faces()[side.face];
          if (face.at_boundary() || terms->jump_penalty(face) == 0)
            continue;
          evaluate_trace(space, face, side.side, w, traces[0]);
          evaluate_trace(space, face, 1 - side.side, w, traces[1]);
          for (unsigned int q = 0; q < face.points.size(); ++q)
          {
            add(traces[0][q], -1, traces[1][q]);
            traces[0][q] = scaled(terms->jump_penalty(face) * face.points[q].weight, traces[0][q]);
          }
          face.traces[side.side]->integrate(traces[0].data(), residual.begin() + cell.offset);
        }
      });
  return residual;
}

template const Registry<ShockCapturing<2>> &shock_capturings<2>();
template std::unique_ptr<ViscousTerms<2>> viscous_terms(const Discretization<2> &, const Vector &);
template Vector assemble_viscous_residual(const Discretization<2> &, const Vector &);
} // namespace fulmar::internal
