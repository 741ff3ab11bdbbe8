#include <fulmar/algebra/block_ilu.h>
#include <fulmar/algebra/dense.h>
#include <fulmar/algebra/dense_blocks.h>
#include <fulmar/algebra/parallel_loop.h>

#include <thread>

namespace fulmar::internal
{
namespace
{
/// T^T C, or T^T C^T: a matrix of a cell's unknowns by the components at a face's points.
template <std::size_t m>
void write_weighted_trace(const ShapeTable &trace, const PointMatrix<m> *matrices,
                          const bool transposed, std::vector<float> &result)
{
  result.resize(m * m * trace.entries.size());
  const std::size_t n = trace.n_functions;
  float *entries = result.data();
  for (unsigned int b = 0; b < m; ++b)
    for (unsigned int q = 0; q < trace.n_points; ++q)
      for (unsigned int a = 0; a < m; ++a, entries += n)
      {
        const double factor = transposed ? matrices[q][b][a] : matrices[q][a][b];
        const double *functions = &trace(q, 0);
#pragma omp simd
        for (std::size_t i = 0; i < n; ++i)
          entries[i] = factor * functions[i];
      }
}

/// -T A T^T: a block between the components at a face's points.
template <std::size_t m>
void write_negated_restriction(const ShapeTable &trace, const float *block,
                               std::vector<float> &result)
{
  const unsigned int n = trace.n_functions;
  const unsigned int n_points = trace.n_points;
  const unsigned int size = m * n;
  thread_local std::vector<float> table;
  thread_local std::vector<float> half;
  table.assign(trace.entries.begin(), trace.entries.end());
  half.resize(size * m * n_points);
  for (unsigned int b = 0; b < m; ++b)
    dense::multiply<float>({block + b * n * size, size, n}, {table.data(), n, n_points},
                           {&half[b * n_points * size], size, n_points});

  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int i = 0; i < n; ++i)
      table[i * n_points + q] = -trace(q, i);

  // Each component of each column is a column of its own here.
  const unsigned int n_columns = m * m * n_points;
  result.resize(n_points * n_columns);
  dense::multiply<float>({table.data(), n_points, n}, {half.data(), n, n_columns},
                         {result.data(), n_points, n_columns});
}
} // namespace

template <std::size_t m>
template <typename Worker>
void BlockIlu<m>::sweep(const bool backward, const Worker &worker) const
{
  const unsigned int number = ++n_sweeps;
  parallel_loop(schedule.size(),
                [&](const unsigned int k)
                {
                  const unsigned int i = schedule[backward ? schedule.size() - 1 - k : k];
                  for (const BlockLayout::Link &link : links[backward][i])
                    while (finished[link.neighbor].load(std::memory_order_acquire) != number)
                      std::this_thread::yield();
                  worker(i, links[backward][i]);
                  finished[i].store(number, std::memory_order_release);
                });
}

template <std::size_t m>
BlockIlu<m>::BlockIlu(const BlockMatrix<m> &matrix, const std::vector<unsigned int> &order)
    : matrix(&matrix), schedule(order), offsets(order.size()), finished(order.size())
{
  const BlockLayout &layout = matrix.layout();
  links.fill(std::vector<std::vector<BlockLayout::Link>>(order.size()));
  std::vector<unsigned int> depths(order.size(), 0);
  for (const unsigned int i : order)
  {
    unsigned int deepest = 0;
    for (const BlockLayout::Link &link : layout.blocks[i].links)
      if (link.neighbor < layout.n_owned_blocks)
      {
        links[depths[link.neighbor] == 0][i].push_back(link);
        deepest = std::max(deepest, depths[link.neighbor]);
      }
    depths[i] = deepest + 1;
  }
  std::stable_sort(schedule.begin(), schedule.end(),
                   [&](const unsigned int i, const unsigned int j)
                   { return depths[i] < depths[j]; });

  // A sweep then reads memory in order.
  std::size_t n_entries = 0;
  for (const unsigned int i : schedule)
    offsets[i] =
        std::exchange(n_entries, n_entries + layout.blocks[i].size * layout.blocks[i].size);
  inverses.reset(new float[n_entries]); // NOLINT: make_unique would zero it.

  sweep(false,
        [&](const unsigned int j, const std::vector<BlockLayout::Link> &earlier)
        {
          write_diagonal_block(matrix, j, inverse(j));
          for (const BlockLayout::Link &link : earlier)
            eliminate(link, inverse(j));
          dense::invert<float>({inverse(j), layout.blocks[j].size, layout.blocks[j].size});
        });
}

template <std::size_t m>
void BlockIlu<m>::eliminate(const BlockLayout::Link &link, float *pivot) const
{
  const BlockLayout::Coupling &coupling = matrix->layout().couplings[link.coupling];
  const ShapeTable &trace = *coupling.traces[link.side];
  const unsigned int size = m * trace.n_functions;
  const unsigned int rank = m * trace.n_points;

  thread_local std::array<std::vector<float>, 3> buffers;
  auto &[core, side, left_core] = buffers;
  write_negated_restriction<m>(*coupling.traces[1 - link.side], inverse(link.neighbor), core);
  write_weighted_trace(trace, matrix->point_matrices(link.coupling, link.side), false, side);
  left_core.resize(size * rank);
  dense::multiply<float>({side.data(), size, rank}, {core.data(), rank, rank},
                         {left_core.data(), size, rank});
  write_weighted_trace(trace, matrix->point_matrices(link.coupling, 1 - link.side), true, side);
  dense::add_product_with_transpose<float>({left_core.data(), size, rank},
                                           {side.data(), size, rank}, {pivot, size, size});
}

template <std::size_t m>
void BlockIlu<m>::solve(Vector &x, const bool transposed) const
{
  for (const bool backward : {false, true})
    sweep(backward,
          [&](const unsigned int i, const std::vector<BlockLayout::Link> &known)
          {
            if (backward && known.empty())
              return;
            const BlockLayout::Block &block = matrix->layout().blocks[i];
            double *const row = x.begin() + block.offset;
            thread_local std::vector<double> sum;
            sum.assign(block.size, 0.);
            if (!backward)
              std::swap_ranges(sum.begin(), sum.end(), row);
            for (const BlockLayout::Link &link : known)
              matrix->add_link_product(link, transposed, -1, x.begin(), sum.data());
            dense::add_product(inverse(i), block.size, transposed, sum.data(), row);
          });
}

template class BlockIlu<4>;
} // namespace fulmar::internal
