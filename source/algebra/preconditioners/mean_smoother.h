#pragma once

#include "base/eigen_core.h"
#include "coarse_matrix.h"

namespace fulmar::internal
{
/**
 * The product with a matrix of cell means, and its incomplete factors \f$(D + L) D^{-1} (D + U)\f$
 * on this rank, in the order of the flow. The matrix has m unknowns a block, and must outlive this.
 */
template <std::size_t m>
class MeanSmoother
{
public:
  explicit MeanSmoother(const CoarseMatrix<m> &matrix);

  /// Applies the inverse of the factors, or its transpose, in place.
  void solve(Vector &x, bool transposed) const;

  /// defect -= A x or A^T x. Collective.
  void subtract_product(Vector &defect, const Vector &x, bool transposed) const;

private:
  using Block = typename CoarseMatrix<m>::Block;

  /// Its entries are those of earlier blocks, of later ones, and of ghosts, each from its start.
  struct Row
  {
    unsigned int block;
    std::array<std::size_t, 4> starts;
  };

  /// Of a row's entries from one of its starts to a later one.
  Eigen::Matrix<double, m, 1> row_product(const Row &row, unsigned int first, unsigned int end,
                                          const Vector &x, bool transposed) const;

  const CoarseMatrix<m> &matrix;

  // All lie in the order of the sweep, which then streams through memory.
  std::vector<Row> rows;
  std::vector<Block> inverses;
  std::vector<unsigned int> columns;

  /// Those of the matrix, and those of its transpose before their own transposition.
  std::array<std::vector<Block>, 2> entries;
};
} // namespace fulmar::internal
