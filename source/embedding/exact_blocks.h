#pragma once

#include "algebra/block_matrix.h"
#include "basis_change.h"

// Dense blocks in double precision, stored by columns. Those of the solvers have single precision.

namespace fulmar::internal
{
/// \f$\mathrm{sign} \sum_q t_{qi} C_q \varphi_{qj}\f$, with the test functions t.
template <std::size_t m>
std::vector<double> exact_block(const ShapeTable &test, const PointMatrices<m> &matrices,
                                double sign, const ShapeTable &trial);

/// The part of a diagonal block that comes from within its cell.
template <std::size_t m>
std::vector<double> exact_interior_block(const BlockMatrix<m> &matrix, unsigned int index);

/// Replaces a block A by \f$T_i^T A T_j\f$, which is that block in the application's bases.
template <int dim>
void change_bases(const BasisChange<dim> &test, const BasisChange<dim> &trial,
                  std::vector<double> &block);
} // namespace fulmar::internal
