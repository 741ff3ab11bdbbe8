#include <fulmar/algebra/block_ilu.h>
#include <fulmar/algebra/dense.h>
#include <fulmar/algebra/elimination_order.h>

namespace fulmar::internal
{
namespace
{
/// A trace table as the matrix of functions by points that it is in memory.
dense::ConstMatrix functions_by_points(const ShapeTable &table)
{
  return {table.entries.data(), table.n_functions, table.n_points};
}

/// T^T C, or T^T C^T: a matrix of a cell's unknowns by the components at a face's points.
template <std::size_t m>
std::vector<double> weighted_trace(const ShapeTable &trace, const PointMatrix<m> *matrices,
                                   const bool transposed)
{
  std::vector<double> result(m * m * trace.entries.size());
  double *entry = result.data();
  for (unsigned int b = 0; b < m; ++b)
    for (unsigned int q = 0; q < trace.n_points; ++q)
      for (unsigned int a = 0; a < m; ++a)
      {
        const double factor = transposed ? matrices[q][b][a] : matrices[q][a][b];
        for (unsigned int i = 0; i < trace.n_functions; ++i)
          *entry++ = factor * trace(q, i);
      }
  return result;
}

/// -T A T^T: a block between the components at a face's points.
template <std::size_t m>
std::vector<double> negated_restriction(const ShapeTable &trace, const std::vector<double> &block)
{
  const unsigned int n = trace.n_functions;
  const unsigned int n_points = trace.n_points;
  const unsigned int size = m * n;
  std::vector<double> half(size * m * n_points);
  for (unsigned int b = 0; b < m; ++b)
    dense::multiply({&block[b * n * size], size, n}, functions_by_points(trace),
                    {&half[b * n_points * size], size, n_points});

  std::vector<double> negated_trace(trace.entries.size());
  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int i = 0; i < n; ++i)
      negated_trace[i * n_points + q] = -trace(q, i);

  // Each component of each column is a column of its own here.
  const unsigned int n_columns = m * m * n_points;
  std::vector<double> result(n_points * n_columns);
  dense::multiply({negated_trace.data(), n_points, n}, {half.data(), n, n_columns},
                  {result.data(), n_points, n_columns});
  return result;
}
} // namespace

template <std::size_t m>
BlockIlu<m>::BlockIlu(const BlockMatrix<m> &matrix)
    : matrix(&matrix), order(elimination_order(matrix)),
      positions(matrix.layout().blocks.size(), dealii::numbers::invalid_unsigned_int),
      inverses(matrix.n_diagonal_entries())
{
  for (unsigned int position = 0; position < order.size(); ++position)
    positions[order[position]] = position;

  std::vector<double> pivot;
  for (const unsigned int j : order)
  {
    const BlockLayout::Block &block = matrix.layout().blocks[j];
    pivot.assign(matrix.diagonal(j), matrix.diagonal(j) + block.size * block.size);
    for (const BlockLayout::Link &link : block.links)
      if (positions[link.neighbor] < positions[j])
        eliminate(link, pivot);
    dense::invert({pivot.data(), block.size, block.size});
    std::copy(pivot.begin(), pivot.end(), &inverses[matrix.diagonal_offset(j)]);
  }
}

template <std::size_t m>
void BlockIlu<m>::eliminate(const BlockLayout::Link &link, std::vector<double> &pivot) const
{
  const BlockLayout::Coupling &coupling = matrix->layout().couplings[link.coupling];
  const ShapeTable &trace = *coupling.traces[link.side];
  const unsigned int size = m * trace.n_functions;
  const unsigned int rank = m * trace.n_points;

  const std::vector<double> inverse(inverses.begin() + matrix->diagonal_offset(link.neighbor),
                                    inverses.begin() + matrix->diagonal_offset(link.neighbor + 1));
  const auto core = negated_restriction<m>(*coupling.traces[1 - link.side], inverse);
  const auto left = weighted_trace(trace, matrix->point_matrices(link.coupling, link.side), false);
  const auto right =
      weighted_trace(trace, matrix->point_matrices(link.coupling, 1 - link.side), true);

  std::vector<double> left_core(size * rank);
  dense::multiply({left.data(), size, rank}, {core.data(), rank, rank},
                  {left_core.data(), size, rank});
  dense::add_product_with_transpose({left_core.data(), size, rank}, {right.data(), size, rank},
                                    {pivot.data(), size, size});
}

template <std::size_t m>
void BlockIlu<m>::solve(Vector &x, const bool transposed) const
{
  const BlockLayout &layout = matrix->layout();
  std::vector<double> sum;
  const auto add_inverse_times_sum = [&](const unsigned int i)
  {
    dense::add_product(&inverses[matrix->diagonal_offset(i)], layout.blocks[i].size, transposed,
                       sum.data(), x.begin() + layout.blocks[i].offset);
  };

  for (const unsigned int i : order)
  {
    const BlockLayout::Block &block = layout.blocks[i];
    sum.assign(x.begin() + block.offset, x.begin() + block.offset + block.size);
    for (const BlockLayout::Link &link : block.links)
      if (positions[link.neighbor] < positions[i])
        matrix->add_link_product(link, transposed, -1, x.begin(), sum.data());
    std::fill_n(x.begin() + block.offset, block.size, 0.);
    add_inverse_times_sum(i);
  }

  for (auto i = order.rbegin(); i != order.rend(); ++i)
  {
    sum.assign(layout.blocks[*i].size, 0.);
    bool is_coupled = false;
    for (const BlockLayout::Link &link : layout.blocks[*i].links)
      if (link.neighbor < layout.n_owned_blocks && positions[link.neighbor] > positions[*i])
      {
        matrix->add_link_product(link, transposed, -1, x.begin(), sum.data());
        is_coupled = true;
      }
    if (is_coupled)
      add_inverse_times_sum(*i);
  }
}

template class BlockIlu<4>;
} // namespace fulmar::internal
