#pragma once

#include <fulmar/assemblers/shock_capturing.h>

namespace fulmar::internal
{
/// \f$R_i = a_h(w, \varphi_i)\f$. It has NaN in cells where w is not physical.
template <int dim>
Vector assemble_residual(const Discretization<dim> &discretization, const Vector &w);

/**
 * The cell, boundary and face terms of that residual. Each takes the coefficients of its cells,
 * which may differ from those of w, and adds to a cell's residual. They may run on several threads.
 */
template <int dim>
class ResidualWorkers
{
public:
  /// All ranks call it. The vector must keep its ghosts while this lives.
  ResidualWorkers(const Discretization<dim> &discretization, const Vector &w);

  /// \f$-\int_K (f : \nabla\varphi + s \cdot \varphi)\f$, and the artificial viscosity.
  void cell(const SpaceCell<dim> &cell, const double *coefficients, double *residual) const;

  /// \f$\int_\Gamma H_b \cdot \varphi\f$
  void boundary(const SpaceFace<dim> &face, const double *coefficients, double *residual) const;

  /// Writes H out of the face's first cell at each point, times the point's weight.
  void face(const SpaceFace<dim> &face, const std::array<const double *, 2> &coefficients,
            State<dim> *fluxes) const;

  /// \f$\pm\int_\Gamma H \cdot \varphi\f$ on one side of that face.
  static void add_fluxes(const SpaceFace<dim> &face, unsigned int side, const State<dim> *fluxes,
                         double *residual);

  /// Overwrites the whole residual of one cell, as if it alone had changed from w.
  void local_residual(const SpaceCell<dim> &cell, const double *coefficients,
                      double *residual) const;

private:
  Discretization<dim> discretization;
  const Vector &w;
  double lift;
  std::unique_ptr<ViscousTerms<dim>> viscosity;
};

/// \f$\int_K s(w) \cdot z\f$ on each of this rank's cells.
template <int dim>
std::vector<double> weighted_source(const Discretization<dim> &discretization, const Vector &w,
                                    const Vector &z);

/// A cell's part of the inner product of two vectors.
template <int dim>
double cell_product(const SpaceCell<dim> &cell, const Vector &a, const Vector &b)
{
  const double *first = a.begin() + cell.offset;
  return std::inner_product(first, first + cell.n_unknowns, b.begin() + cell.offset, 0.);
}

/// \f$\sum_K |R_K \cdot z_K|\f$: what a residual may do to the output whose adjoint is z.
template <int dim>
double weighted_residual(const HpSpace<dim> &space, const Vector &residual, const Vector &z)
{
  std::vector<double> parts;
  for (const SpaceCell<dim> &cell : space.cells())
    parts.push_back(std::abs(cell_product(cell, residual, z)));
  return space.sum(parts);
}

/// The weights that make a residual a flux per unit surface, alike in cells of any size.
template <int dim>
Vector residual_weights(const HpSpace<dim> &space);

/// The least norm, with those weights, that round-off is sure to let a residual reach.
template <int dim>
double round_off_residual(const HpSpace<dim> &space)
{
  return 3e-15 * std::sqrt(space.dof_handler().n_dofs());
}

/// result += factor(K) times the mass matrix times a vector.
template <int dim>
void add_mass_product(const HpSpace<dim> &space, const std::vector<double> &cell_factors,
                      const Vector &vector, Vector &result);
} // namespace fulmar::internal
