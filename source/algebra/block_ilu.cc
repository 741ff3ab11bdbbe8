#include <fulmar/algebra/block_ilu.h>
#include <fulmar/algebra/dense.h>
#include <fulmar/algebra/dense_blocks.h>
#include <fulmar/algebra/parallel_loop.h>

#include <thread>

namespace fulmar::internal
{
namespace
{
/// A trace table in single precision: functions by points, and points by functions.
struct FloatTrace
{
  void assign(const ShapeTable &trace)
  {
    n = trace.n_functions;
    n_points = trace.n_points;
    entries.assign(trace.entries.begin(), trace.entries.end());
    transposed_entries.resize(entries.size());
    for (unsigned int q = 0; q < n_points; ++q)
      for (unsigned int i = 0; i < n; ++i)
        transposed_entries[i * n_points + q] = entries[q * n + i];
  }

  dense::View<const float> by_points() const { return {entries.data(), n, n_points}; }
  dense::View<const float> by_functions() const { return {transposed_entries.data(), n_points, n}; }

  unsigned int n = 0;
  unsigned int n_points = 0;
  std::vector<float> entries;
  std::vector<float> transposed_entries;
};

/// result += L X R for each pair of components, where X has m x m such parts.
template <std::size_t m>
void add_between(const dense::View<const float> &left, const float *x,
                 const dense::View<const float> &right, float *result)
{
  const unsigned int n_rows = m * left.n_columns;
  thread_local std::vector<float> half;
  half.resize(n_rows * m * right.n_columns);
  for (unsigned int b = 0; b < m; ++b)
    dense::multiply<float>({x + b * right.n_rows * n_rows, n_rows, right.n_rows}, right,
                           {&half[b * right.n_columns * n_rows], n_rows, right.n_columns});

  // Each component of each column is a column of its own here.
  const unsigned int n_columns = m * m * right.n_columns;
  dense::add_product<float>(left, {half.data(), left.n_columns, n_columns},
                            {result, left.n_rows, n_columns});
}

/// The wait is mostly far shorter than a system call.
void wait_for(const std::atomic<unsigned int> &flag, const unsigned int value)
{
  constexpr unsigned int patience = 20000;
  for (unsigned int looks = 0; flag.load(std::memory_order_acquire) != value; ++looks)
    if (looks > patience)
      std::this_thread::yield();
}

/// The point matrices of a face as one matrix, between its points' components.
template <std::size_t m>
void write_face_matrix(const PointMatrix<m> *matrices, const unsigned int n_points,
                       const float sign, std::vector<float> &result)
{
  const unsigned int rank = m * n_points;
  result.assign(rank * rank, 0);
  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int a = 0; a < m; ++a)
      for (unsigned int b = 0; b < m; ++b)
        result[(b * n_points + q) * rank + a * n_points + q] = sign * matrices[q][a][b];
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
                  const auto block_at = [&](const std::size_t place)
                  { return schedule[backward ? schedule.size() - 1 - place : place]; };
                  const unsigned int i = block_at(k);
                  for (const BlockLayout::Link &link : links[backward][i])
                    wait_for(finished[link.neighbor], number);
                  worker(i, links[backward][i],
                         block_at(std::min<std::size_t>(k + 1, schedule.size() - 1)));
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
  inverses = LargeArray<float>(n_entries);

  sweep(false,
        [&](const unsigned int j, const std::vector<BlockLayout::Link> &earlier,
            const unsigned int next)
        {
          prefetch(matrix.interior_matrices(next), layout.blocks[next].gradients->n_points);
          for (const BlockLayout::Link &link : layout.blocks[next].links)
            prefetch(matrix.point_matrices(link.coupling, 1 - link.side),
                     layout.couplings[link.coupling].n_points());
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
  const unsigned int rank = m * coupling.n_points();
  thread_local FloatTrace trace;
  thread_local std::array<std::vector<float>, 3> buffers;
  auto &[core, face, half] = buffers;

  // The product goes through the face's points, which are far fewer than the unknowns.
  core.assign(rank * rank, 0);
  half.resize(rank * rank);
  trace.assign(*coupling.traces[1 - link.side]);
  add_between<m>(trace.by_functions(), inverse(link.neighbor), trace.by_points(), core.data());
  write_face_matrix(matrix->point_matrices(link.coupling, link.side), coupling.n_points(), -1,
                    face);
  dense::multiply<float>({face.data(), rank, rank}, {core.data(), rank, rank},
                         {half.data(), rank, rank});
  write_face_matrix(matrix->point_matrices(link.coupling, 1 - link.side), coupling.n_points(), 1,
                    face);
  dense::multiply<float>({half.data(), rank, rank}, {face.data(), rank, rank},
                         {core.data(), rank, rank});
  trace.assign(*coupling.traces[link.side]);
  add_between<m>(trace.by_points(), core.data(), trace.by_functions(), pivot);
}

template <std::size_t m>
void BlockIlu<m>::solve(Vector &x, const bool transposed) const
{
  for (const bool backward : {false, true})
    sweep(backward,
          [&](const unsigned int i, const std::vector<BlockLayout::Link> &known,
              const unsigned int next)
          {
            const BlockLayout &layout = matrix->layout();
            prefetch(x.begin() + layout.blocks[next].offset, layout.blocks[next].size);
            for (const BlockLayout::Link &link : links[backward][next])
            {
              prefetch(x.begin() + layout.blocks[link.neighbor].offset,
                       layout.blocks[link.neighbor].size);
              prefetch(
                  matrix->point_matrices(link.coupling, transposed ? 1 - link.side : link.side),
                  layout.couplings[link.coupling].n_points());
            }
            if (backward && known.empty())
              return;
            const BlockLayout::Block &block = layout.blocks[i];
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
