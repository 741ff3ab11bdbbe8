#pragma once

#include "algebra/block_matrix.h"

namespace fulmar::internal
{
/**
 * The part of a matrix between the first modes of every cell: in a hierarchical basis, the same
 * problem at a low degree. A cell with fewer modes is filled up with the identity.
 */
template <std::size_t m>
struct CoarseMatrix
{
  /**
   * Three dimensions keep the constant alone. The factors fill in far more there, and linear modes
   * would cost 64 times the work and 16 times the memory, for a third fewer iterations.
   */
  static constexpr unsigned int n_modes = m == 4 ? 3 : 1;
  static constexpr unsigned int block_size = m * n_modes;

  /// Stored by columns.
  using Block = std::array<float, block_size * block_size>;

  explicit CoarseMatrix(const BlockMatrix<m> &matrix);

  /// A matrix of zeros.
  explicit CoarseMatrix(const BlockLayout &layout)
      : layout(layout), diagonals(layout.n_owned_blocks), couplings(layout.couplings.size())
  {
  }

  const BlockLayout &layout;
  std::vector<Block> diagonals;

  /// For each coupling, the block in the row of each side.
  std::vector<std::array<Block, 2>> couplings;
};
} // namespace fulmar::internal
