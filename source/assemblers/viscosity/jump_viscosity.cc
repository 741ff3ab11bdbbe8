#include "cell_diffusion.h"
#include "viscosities.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
double jump_indicator(const HpSpace<dim> &space, const SpaceCell<dim> &cell, const Vector &w)
{
  double integral = 0;
  std::array<std::vector<State<dim>>, 2> traces;
  for (const FaceSide &side : cell.faces)
    if (const SpaceFace<dim> &face = space.faces()[side.face]; !face.at_boundary())
    {
      evaluate_trace(space, face, 0, w, traces[0]);
      evaluate_trace(space, face, 1, w, traces[1]);
      for (unsigned int q = 0; q < face.points.size(); ++q)
        integral += face.points[q].weight * std::pow(traces[0][q][0] - traces[1][q][0], 2);
    }
  // The same power of the cell's size in either dimension.
  const double girth = space.mesh().girth(cell.iterator->center());
  return integral / girth /
         (std::pow(cell.iterator->diameter(), dim - 1) * std::pow(cell.volume / girth, 1.5 / dim));
}

/// Rises smoothly from 0 to 1 between 0.5 and 1.5.
double jump_switch(const double indicator)
{
  return (1 + std::sin(dealii::numbers::PI * std::clamp(indicator - 1, -0.5, 0.5))) / 2;
}

template <int dim>
class JumpTerms : public ViscousTerms<dim>
{
public:
  JumpTerms(const Gas<dim> &gas, const std::vector<double> &switches) : gas(gas), switches(switches)
  {
  }

  bool add_residual(const SpaceCell<dim> &cell, const double *coefficients,
                    double *residual) const override
  {
    if (!(switch_of(cell.index) > 0))
      return false;
    CellDiffusion<dim>(gas, cell, coefficients).add_residual(diffusivity(cell), 0, residual);
    return true;
  }

  std::vector<double> derivative(const SpaceCell<dim> &cell,
                                 const double *coefficients) const override
  {
    if (!(switch_of(cell.index) > 0))
      return {};
    return CellDiffusion<dim>(gas, cell, coefficients).derivative(diffusivity(cell), 0);
  }

  double jump_penalty(const SpaceFace<dim> &face) const override
  {
    return (switch_of(face.cells[0]) + switch_of(face.cells[1])) / 2;
  }

private:
  double switch_of(const unsigned int cell) const { return switches.empty() ? 0 : switches[cell]; }

  dealii::SymmetricTensor<2, dim> diffusivity(const SpaceCell<dim> &cell) const
  {
    return cell.iterator->diameter() * switch_of(cell.index) * dealii::unit_symmetric_tensor<dim>();
  }

  Gas<dim> gas;
  const std::vector<double> &switches;
};

/**
 * Feistauer and Kučera's (2007) \f$h_K G_K \int_K \nabla w : \nabla\varphi + \{G\} \int_\Gamma [w]
 * \cdot [\varphi]\f$. The switch G is on where \f$\int_{\partial K} [\rho]^2 / (h_K |K|^{3/4})\f$
 * is above 1.
 */
template <int dim>
class JumpViscosity : public ShockCapturing<dim>
{
public:
  std::unique_ptr<ViscousTerms<dim>> at(const Discretization<dim> &discretization,
                                        const Vector & /*w*/) const override
  {
    return std::make_unique<JumpTerms<dim>>(discretization.problem.gas, switches);
  }

  std::shared_ptr<const ShockCapturing<dim>> held(const Discretization<dim> &discretization,
                                                  const Vector &w) const override
  {
    const HpSpace<dim> &space = discretization.space;
    const GhostValues ghosts(w);
    const Vector at_w = space.cellwise_vector(
        [&](const SpaceCell<dim> &cell) { return jump_switch(jump_indicator(space, cell, w)); });
    at_w.update_ghost_values();

    auto result = std::make_shared<JumpViscosity>(*this);
    result->switches.resize(space.layout().blocks.size());
    double largest_rise = 0;
    for (unsigned int cell = 0; cell < result->switches.size(); ++cell)
    {
      const double rise =
          std::max(0., at_w.local_element(space.cell(cell).offset) - result->switches[cell]);
      result->switches[cell] += rise;
      largest_rise = std::max(largest_rise, rise);
    }
    constexpr double least_rise = 0.3;
    return dealii::Utilities::MPI::max(largest_rise, space.communicator()) > least_rise ? result
                                                                                        : nullptr;
  }

private:
  /// By the index of a cell or ghost.
  std::vector<double> switches;
};
} // namespace

template <int dim>
std::shared_ptr<const ShockCapturing<dim>> jump_viscosity()
{
  return std::make_shared<JumpViscosity<dim>>();
}

template std::shared_ptr<const ShockCapturing<2>> jump_viscosity<2>();
template std::shared_ptr<const ShockCapturing<3>> jump_viscosity<3>();
} // namespace fulmar::internal
