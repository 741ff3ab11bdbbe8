#include <fulmar/algebra/block_matrix.h>
#include <fulmar/algebra/dense.h>

namespace fulmar::internal
{
template <std::size_t m>
BlockMatrix<m>::BlockMatrix(const BlockLayout &layout) : block_layout(&layout), diagonal_offsets{0}
{
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    diagonal_offsets.push_back(diagonal_offsets.back() +
                               std::size_t{layout.blocks[i].size} * layout.blocks[i].size);
  diagonals = std::make_unique<double[]>(diagonal_offsets.back());
  for (auto &side : couplings)
    side.resize(layout.n_coupling_points);
}

template <std::size_t m>
void BlockMatrix<m>::add_link_product(const BlockLayout::Link &link, const bool transposed,
                                      const double factor, const double *x, double *row) const
{
  const BlockLayout::Coupling &coupling = layout().couplings[link.coupling];
  const PointMatrix<m> *matrices =
      point_matrices(link.coupling, transposed ? 1 - link.side : link.side);

  thread_local std::vector<PointVector<m>> buffer;
  std::vector<PointVector<m>> &values = buffer;
  coupling.traces[1 - link.side]->evaluate(x + layout().blocks[link.neighbor].offset, values);
  for (unsigned int q = 0; q < values.size(); ++q)
    values[q] = scaled(factor, transposed ? transposed_product(matrices[q], values[q])
                                          : product(matrices[q], values[q]));
  coupling.traces[link.side]->integrate(values.data(), row);
}

template <std::size_t m>
void BlockMatrix<m>::multiply(Vector &result, const Vector &x, const bool transposed,
                              const unsigned int n_leading_modes) const
{
  result = 0;
  const GhostValues ghosts(x);
  for (unsigned int i = 0; i < layout().n_owned_blocks; ++i)
  {
    const BlockLayout::Block &block = layout().blocks[i];
    const double *source = x.begin() + block.offset;
    double *row = result.begin() + block.offset;
    const unsigned int n_modes = block.size / m;
    if (n_leading_modes >= n_modes)
      dense::add_product(diagonal(i), block.size, transposed, source, row);
    else
      for (unsigned int first = 0; first < block.size; first += n_modes)
        if (transposed)
          dense::add_transposed_product<double>(
              {diagonal(i) + first, n_leading_modes, block.size, block.size}, source + first, row);
        else
          dense::add_product<double>(
              {diagonal(i) + std::size_t{first} * block.size, block.size, n_leading_modes},
              source + first, row);

    for (const BlockLayout::Link &link : block.links)
      add_link_product(link, transposed, 1, x.begin(), row);
  }

  if (rank_one)
    result.add((transposed ? rank_one->column : rank_one->row) * x,
               transposed ? rank_one->row : rank_one->column);
}

template <std::size_t m>
std::vector<double> BlockMatrix<m>::leading_link_block(const BlockLayout::Link &link,
                                                       const unsigned int n_row_modes,
                                                       const unsigned int n_column_modes) const
{
  const BlockLayout::Coupling &coupling = layout().couplings[link.coupling];
  const PointMatrix<m> *matrices = point_matrices(link.coupling, link.side);
  const unsigned int n_rows = m * n_row_modes;
  std::vector<double> block(n_rows * m * n_column_modes);
  for (unsigned int q = 0; q < coupling.n_points(); ++q)
    for (unsigned int j = 0; j < n_column_modes; ++j)
      for (unsigned int i = 0; i < n_row_modes; ++i)
      {
        const double weight =
            (*coupling.traces[link.side])(q, i) * (*coupling.traces[1 - link.side])(q, j);
        for (unsigned int b = 0; b < m; ++b)
          for (unsigned int a = 0; a < m; ++a)
            block[(b * n_column_modes + j) * n_rows + a * n_row_modes + i] +=
                weight * matrices[q][a][b];
      }
  return block;
}

template <std::size_t m>
std::vector<double> BlockMatrix<m>::leading_diagonal_block(const unsigned int block,
                                                           const unsigned int n_modes) const
{
  const unsigned int size = layout().blocks[block].size;
  std::vector<double> part;
  part.reserve(m * m * n_modes * n_modes);
  for (unsigned int first_column = 0; first_column < size; first_column += size / m)
    for (std::size_t column = first_column; column < first_column + n_modes; ++column)
      for (unsigned int first_row = 0; first_row < size; first_row += size / m)
      {
        const double *entries = diagonal(block) + column * size + first_row;
        part.insert(part.end(), entries, entries + n_modes);
      }
  return part;
}

template class BlockMatrix<4>;
} // namespace fulmar::internal
