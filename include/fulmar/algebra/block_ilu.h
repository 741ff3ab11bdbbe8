#pragma once

#include <fulmar/algebra/block_matrix.h>

namespace fulmar::internal
{
/**
 * Block ILU(0) of this rank's part of a matrix, \f$(D + L) D^{-1} (D + U)\f$. Where no three cells
 * are mutual neighbours, L and U are the matrix's own; elsewhere their small change is dropped.
 * Only the inverses of D are stored, in single precision.
 */
template <std::size_t m>
class BlockIlu
{
public:
  /// The matrix must outlive the factors.
  explicit BlockIlu(const BlockMatrix<m> &matrix);

  /// Applies the inverse, or its transpose, in place.
  void solve(Vector &x, bool transposed) const;

private:
  /// Subtracts \f$A_{ji} D_i^{-1} A_{ij}\f$ from the pivot of j, where `link` leads from j to i.
  void eliminate(const BlockLayout::Link &link, std::vector<double> &pivot) const;

  const BlockMatrix<m> *matrix;
  std::vector<unsigned int> order;

  /// The inverse of `order`. Ghosts have no position.
  std::vector<unsigned int> positions;

  std::vector<float> inverses;
};
} // namespace fulmar::internal
