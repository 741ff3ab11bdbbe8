#include <fulmar/base/tune.h>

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
  return integral / (cell.iterator->diameter() * std::pow(cell.volume, 0.75));
}

/// Rises smoothly from 0 to 1 between 0.5 and 1.5.
double jump_switch(const double indicator)
{
  return (1 +
          std::sin(dealii::numbers::PI * std::clamp((indicator - 1) / TUNE(JW, 1), -0.5, 0.5))) /
         2;
}

template <int dim>
class JumpViscosity : public ViscousTerms<dim>
{
public:
  JumpViscosity(const Discretization<dim> &discretization, const Vector &w)
      : discretization(discretization),
        switches(discretization.space.cellwise_vector(
            [&](const SpaceCell<dim> &cell)
            { return jump_switch(jump_indicator(discretization.space, cell, w)); }))
  {
    switches.update_ghost_values();
  }

  bool add_residual(const SpaceCell<dim> &cell, const double *coefficients,
                    double *residual) const override
  {
    if (!(switch_of(cell.index) > 0))
      return false;
    CellDiffusion<dim>(discretization.problem.gas, cell, coefficients)
        .add_residual(diffusivity(cell), residual);
    return true;
  }

  std::vector<double> derivative(const SpaceCell<dim> &cell,
                                 const double *coefficients) const override
  {
    if (!(switch_of(cell.index) > 0))
      return {};
    return CellDiffusion<dim>(discretization.problem.gas, cell, coefficients)
        .derivative(diffusivity(cell));
  }

  double jump_penalty(const SpaceFace<dim> &face) const override
  {
    return TUNE(NU2, 1) * (switch_of(face.cells[0]) + switch_of(face.cells[1])) / 2;
  }

private:
  double switch_of(const unsigned int cell) const
  {
    return switches.local_element(discretization.space.cell(cell).offset);
  }

  dealii::SymmetricTensor<2, dim> diffusivity(const SpaceCell<dim> &cell) const
  {
    return TUNE(NU1, 1) * cell.iterator->diameter() * switch_of(cell.index) *
           dealii::unit_symmetric_tensor<dim>();
  }

  Discretization<dim> discretization;
  Vector switches;
};
} // namespace

template <int dim>
std::unique_ptr<ViscousTerms<dim>> jump_viscosity(const Discretization<dim> &discretization,
                                                  const Vector &w)
{
  return std::make_unique<JumpViscosity<dim>>(discretization, w);
}

template std::unique_ptr<ViscousTerms<2>> jump_viscosity(const Discretization<2> &, const Vector &);
} // namespace fulmar::internal
