#include "coarse_matrix.h"

#include "algebra/kernels/dense_blocks.h"
#include "algebra/kernels/parallel_loop.h"

namespace fulmar::internal
{
template <std::size_t m>
CoarseMatrix<m>::CoarseMatrix(const BlockMatrix<m> &matrix) : CoarseMatrix(matrix.layout())
{
  const auto spread =
      [&](const Block &packed, const unsigned int i, const unsigned int j, Block &block)
  {
    const unsigned int n_rows = std::min<unsigned int>(n_modes, layout.blocks[i].size / m);
    const unsigned int n_columns = std::min<unsigned int>(n_modes, layout.blocks[j].size / m);
    const float *entry = packed.data();
    for (unsigned int b = 0; b < m; ++b)
      for (unsigned int column = b * n_modes; column < b * n_modes + n_columns; ++column)
        for (unsigned int a = 0; a < m; ++a)
          for (unsigned int row = a * n_modes; row < a * n_modes + n_rows; ++row)
            block[column * block_size + row] = *entry++;
  };

  parallel_loop(
      layout.n_owned_blocks,
      [&](const unsigned int i)
      {
        Block packed;
        for (unsigned int k = 0; k < block_size; ++k)
          diagonals[i][k * block_size + k] = 1;
        write_diagonal_block(matrix, i, packed.data(), n_modes);
        spread(packed, i, i, diagonals[i]);
        for (const BlockLayout::Link &link : layout.blocks[i].links)
        {
          write_link_block(matrix, link, packed.data(), n_modes);
          spread(packed, i, link.neighbor, couplings[link.coupling][link.side]);
          if (link.neighbor >= layout.n_owned_blocks)
          {
            write_link_block(matrix, {link.coupling, 1 - link.side, i}, packed.data(), n_modes);
            spread(packed, link.neighbor, i, couplings[link.coupling][1 - link.side]);
          }
        }
      });
}

template struct CoarseMatrix<4>;
template struct CoarseMatrix<5>;
} // namespace fulmar::internal
