#pragma once

#include <fulmar/assemblers/euler_problem.h>

namespace fulmar::internal
{
/// \f$R_i = a_h(w, \varphi_i)\f$. It has NaN in cells where w is not physical.
template <int dim>
Vector assemble_residual(const Discretization<dim> &discretization, const Vector &w);

/**
 * One cell's part of the residual, if it alone changed to `coefficients`. The vector w must have
 * its ghosts, and `lift` is its boundary_lift().
 */
template <int dim>
void assemble_local_residual(const Discretization<dim> &discretization, const SpaceCell<dim> &cell,
                             const double *coefficients, const Vector &w, double lift,
                             double *residual);

/// The weights that make a residual a flux per unit surface, alike in cells of any size.
template <int dim>
Vector residual_weights(const HpSpace<dim> &space);

/// result += factor(K) times the mass matrix times a vector.
template <int dim>
void add_mass_product(const HpSpace<dim> &space, const std::vector<double> &cell_factors,
                      const Vector &vector, Vector &result);
} // namespace fulmar::internal
