#pragma once

#include <fulmar/internal/block_layout.h>

#include <deque>
#include <functional>

#include "algebra/kernels/large_array.h"

namespace fulmar::internal
{
/**
 * One cycle of flexible GMRES (Saad, 1993), with vectors of either precision.
 *
 * deal.II's solvers take one product and one preconditioning more than they have iterations, which
 * is a fifth of a typical solve here, and they sum over the ranks once for each earlier vector.
 * This one sums twice an iteration. It projects as the modified Gram-Schmidt process does, through
 * the products of the basis with itself (Świrydowicz and others, 2021).
 */
template <typename Number>
class GmresCycle
{
public:
  /// Writes the preconditioned vector z of a direction, and the product A z.
  using Step = std::function<void(const Number *direction, VectorOf<Number> &preconditioned,
                                  VectorOf<Number> &product)>;

  /// The norm is that of the residual, and is positive.
  GmresCycle(const Vector &residual, double norm);

  /// Takes one iteration, and gives the norm of the residual that it predicts.
  double iterate(const Step &step);

  /// Adds the change that gives that residual.
  void improve(Vector &x) const;

private:
  /// Makes the product orthogonal to the basis, and gives its coefficients and then its norm.
  std::vector<double> orthogonalize();

  std::size_t size;
  VectorOf<Number> product;
  std::vector<LargeArray<Number>> basis;
  std::deque<VectorOf<Number>> preconditioned;

  /// Each basis vector's products with the earlier ones, which round-off keeps from zero.
  std::vector<std::vector<double>> overlaps;

  /// The columns of the Hessenberg matrix, once Givens's rotations have made it triangular.
  std::vector<std::vector<double>> triangle;
  std::vector<std::array<double, 2>> rotations;
  std::vector<double> rotated_residual;
};
} // namespace fulmar::internal
