#pragma once

#include <fulmar/algebra/block_matrix.h>

#include <atomic>

namespace fulmar::internal
{
/**
 * Block ILU(0) of this rank's part of a matrix, \f$(D + L) D^{-1} (D + U)\f$. Where no three cells
 * are mutual neighbours, L and U are the matrix's own; elsewhere their small change is dropped.
 * Only the inverses of D are stored, in single precision. Threads do not change the result.
 */
template <std::size_t m>
class BlockIlu
{
public:
  /// Eliminates the blocks in `order`. The matrix must outlive the factors.
  BlockIlu(const BlockMatrix<m> &matrix, const std::vector<unsigned int> &order);

  /// Applies the inverse, or its transpose, in place.
  void solve(Vector &x, bool transposed) const;

private:
  /// Subtracts \f$A_{ji} D_i^{-1} A_{ij}\f$ from the pivot of j, where `link` leads from j to i.
  void eliminate(const BlockLayout::Link &link, float *pivot) const;

  /// Calls worker(block, links, a block that comes soon after) once the neighbours that `links`
  /// lead to are done.
  template <typename Worker>
  void sweep(bool backward, const Worker &worker) const;

  float *inverse(const unsigned int block) const { return &inverses[offsets[block]]; }

  const BlockMatrix<m> *matrix;

  /// Each block's links to those eliminated before it, and to those after.
  std::array<std::vector<std::vector<BlockLayout::Link>>, 2> links;

  /// An order with the same factors, in which blocks that follow each other are independent.
  std::vector<unsigned int> schedule;

  std::vector<std::size_t> offsets;
  LargeArray<float> inverses;

  /// The number of the last sweep that has finished each block.
  mutable std::vector<std::atomic<unsigned int>> finished;
  mutable unsigned int n_sweeps = 0;
};
} // namespace fulmar::internal
