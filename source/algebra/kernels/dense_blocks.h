#pragma once

#include "algebra/block_matrix.h"

namespace fulmar::internal
{
// Blocks of a BlockMatrix, written out by columns. A number of modes gives only the part between
// the first modes of each component, which in a hierarchical basis is the block of a lower degree.

template <typename Number, std::size_t m>
void write_diagonal_block(const BlockMatrix<m> &matrix, unsigned int block, Number *entries,
                          unsigned int n_modes = ShapeTable::all);

/// A_ij, where `link` leads from i to j.
template <typename Number, std::size_t m>
void write_link_block(const BlockMatrix<m> &matrix, const BlockLayout::Link &link, Number *entries,
                      unsigned int n_modes = ShapeTable::all);
} // namespace fulmar::internal
