#pragma once

#include <fulmar/algebra/block_matrix.h>
#include <fulmar/assemblers/euler_problem.h>

namespace fulmar::internal
{
template <int dim>
using EulerMatrix = BlockMatrix<dim + 2>;

/**
 * Overwrites `matrix` with the Jacobian of the residual at w, or with the flux matrix. Where
 * `mass_factors` has a number for each cell, that multiple of its mass matrix is added.
 */
template <int dim>
void assemble_matrix(const Discretization<dim> &discretization, const Vector &w,
                     Linearization linearization, EulerMatrix<dim> &matrix,
                     const std::vector<double> &mass_factors = {});
} // namespace fulmar::internal
