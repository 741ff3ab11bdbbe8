#include <fulmar/algebra/block_ilu.h>
#include <fulmar/algebra/dense.h>
#include <fulmar/algebra/dense_blocks.h>
#include <fulmar/algebra/parallel_loop.h>

#include <numeric>
#include <thread>

#include "mixed_products.h"
#include "point_products.h"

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

/// y += A x or A^T x for a square matrix. Meanwhile as many entries from `next` on are fetched.
void add_streamed_product(const float *a, const std::size_t size, const bool transposed,
                          const double *x, double *y, const float *next)
{
  const auto add_strip = [&](const auto width, const std::size_t j)
  {
    prefetch(next + j * size, width * size);
    if (transposed)
      mixed::add_column_dots<width>(a + j * size, size, 0, size, x, y + j);
    else
      mixed::add_columns<width>(a + j * size, size, 0, size, x + j, y);
  };
  std::size_t j = 0;
  for (; j + 4 <= size; j += 4)
    add_strip(std::integral_constant<std::size_t, 4>(), j);
  for (; j < size; ++j)
    add_strip(std::integral_constant<std::size_t, 1>(), j);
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

/// core = -L core R, for the point matrices of a face. With many points their zeros are skipped.
template <std::size_t m>
void multiply_by_faces(const PointMatrix<m> *left, std::vector<float> &core,
                       const PointMatrix<m> *right, const unsigned int n_points)
{
  const unsigned int rank = m * n_points;
  thread_local std::array<std::vector<float>, 2> buffers;
  std::vector<float> &face = buffers[0];
  std::vector<float> &half = buffers[1];
  half.resize(rank * rank);
  if (constexpr unsigned int few_points = 14; n_points <= few_points)
  {
    write_face_matrix(left, n_points, -1, face);
    dense::multiply<float>({face.data(), rank, rank}, {core.data(), rank, rank},
                           {half.data(), rank, rank});
    write_face_matrix(right, n_points, 1, face);
    dense::multiply<float>({half.data(), rank, rank}, {face.data(), rank, rank},
                           {core.data(), rank, rank});
    return;
  }

  face.resize(m * rank);
  for (unsigned int q = 0; q < n_points; ++q)
    for (unsigned int k = 0; k < m * m; ++k)
      face[k * n_points + q] = -left[q][k / m][k % m];
  for (std::size_t first = 0; first < core.size(); first += rank)
    for (std::size_t a = 0; a < m; ++a)
#pragma omp simd
      for (std::size_t q = 0; q < n_points; ++q)
      {
        float sum = 0;
#pragma GCC unroll 8
        for (std::size_t b = 0; b < m; ++b)
          sum += face[(a * m + b) * n_points + q] * core[first + b * n_points + q];
        half[first + a * n_points + q] = sum;
      }

  for (unsigned int q = 0; q < n_points; ++q)
  {
    for (unsigned int k = 0; k < m * m; ++k)
      face[k] = right[q][k % m][k / m];
    dense::multiply<float>({&half[q * rank], rank, m, n_points * rank}, {face.data(), m, m},
                           {&core[q * rank], rank, m, n_points * rank});
  }
}
} // namespace

template <std::size_t m>
template <typename Number, typename Worker>
void BlockIlu<m>::sweep(const bool backward, const SweepStages::Storage<Number> &results,
                        const Worker &worker) const
{
  const unsigned int number = ++n_sweeps;
  for (unsigned int turn = 0; turn < stages.size(); ++turn)
  {
    const unsigned int stage = backward ? stages.size() - 1 - turn : turn;
    const unsigned int first = stage_starts[stage];
    const unsigned int n = stage_starts[stage + 1] - first;
    const auto place_of = [&](const unsigned int k) { return first + (backward ? n - 1 - k : k); };
    parallel_loop(n,
                  [&](const unsigned int k)
                  {
                    const Step &step = steps[place_of(k)];
                    for (const Source &source : sources_of(step, backward))
                      if (source.place < finished.size())
                        wait_for(finished[source.place], number);
                    worker(step, steps[place_of(std::min(k + 1, n - 1))]);
                    finished[place_of(k)].store(number, std::memory_order_release);
                  });
    stages.pass_on(stage, backward, results);
  }
}

template <std::size_t m>
std::vector<unsigned int> BlockIlu<m>::plan_steps(std::vector<unsigned int> order)
{
  const BlockLayout &layout = matrix->layout();
  std::vector<unsigned int> depths(layout.blocks.size(), 0);
  stage_starts.assign(stages.size() + 1, 0);
  for (const unsigned int i : order)
  {
    for (const BlockLayout::Link &link : layout.blocks[i].links)
      depths[i] = std::max(depths[i], depths[link.neighbor]);
    ++depths[i];
    ++stage_starts[stages.of(i) + 1];
  }
  std::partial_sum(stage_starts.begin(), stage_starts.end(), stage_starts.begin());

  const auto moment = [&](const unsigned int i) { return std::pair(stages.of(i), depths[i]); };
  std::stable_sort(order.begin(), order.end(),
                   [&](const unsigned int i, const unsigned int j)
                   { return moment(i) < moment(j); });
  std::vector<unsigned int> places(layout.blocks.size());
  std::iota(places.begin(), places.end(), 0);
  for (unsigned int k = 0; k < order.size(); ++k)
    places[order[k]] = k;

  for (const unsigned int i : order)
  {
    const BlockLayout::Block &block = layout.blocks[i];
    Step &step = steps.emplace_back(Step{i, block.offset, block.size, {}, n_entries});
    n_entries += block.size * block.size;
    for (const bool backward : {false, true})
    {
      step.source_starts[backward] = sources.size();
      for (const BlockLayout::Link &link : block.links)
        if ((moment(link.neighbor) > moment(i)) == backward)
        {
          const BlockLayout::Block &neighbor = layout.blocks[link.neighbor];
          const BlockLayout::Coupling &coupling = layout.couplings[link.coupling];
          sources.push_back({places[link.neighbor],
                             neighbor.offset,
                             coupling.n_points(),
                             neighbor.size,
                             {{coupling.traces[link.side], coupling.traces[1 - link.side]}},
                             {{matrix->point_matrices(link.coupling, link.side),
                               matrix->point_matrices(link.coupling, 1 - link.side)}}});
        }
    }
    step.source_starts[2] = sources.size();
  }
  inverses = LargeArray<float>(n_entries);
  return places;
}

template <std::size_t m>
BlockIlu<m>::BlockIlu(const BlockMatrix<m> &matrix, SweepStages stages,
                      std::vector<unsigned int> order)
    : matrix(&matrix), stages(std::move(stages)), finished(order.size())
{
  const std::vector<unsigned int> places = plan_steps(std::move(order));
  const BlockLayout &layout = matrix.layout();

  // Only the elimination needs the inverses of ghosts.
  std::map<unsigned int, std::vector<float>> ghost_inverses;
  for (const Step &step : steps)
    for (const Source &source : sources_of(step, false))
      if (source.place >= steps.size())
        ghost_inverses[source.place].resize(source.size * source.size);
  const auto inverse_at = [&](const unsigned int place)
  { return place < steps.size() ? inverse(steps[place]) : ghost_inverses.at(place).data(); };
  const SweepStages::Storage<float> results = [&](const unsigned int block)
  {
    const unsigned int size = layout.blocks[block].size;
    return dealii::ArrayView<float>(inverse_at(places[block]), size * size);
  };

  sweep(false, results,
        [&](const Step &step, const Step &next)
        {
          const BlockLayout::Block &soon = layout.blocks[next.block];
          prefetch(matrix.interior_matrices(next.block), soon.gradients->n_points);
          for (const bool backward : {false, true})
            for (const Source &source : sources_of(next, backward))
              prefetch(source.matrices[1], source.n_points);
          write_diagonal_block(matrix, step.block, inverse(step));
          for (const Source &source : sources_of(step, false))
            eliminate(source, inverse_at(source.place), inverse(step));
          dense::invert<float>({inverse(step), step.size, step.size});
        });
}

template <std::size_t m>
void BlockIlu<m>::eliminate(const Source &source, const float *source_inverse, float *pivot) const
{
  const unsigned int rank = m * source.n_points;
  thread_local FloatTrace trace;
  thread_local std::vector<float> core;

  // The product goes through the face's points, which on an edge are far fewer than the modes.
  core.assign(rank * rank, 0);
  trace.assign(*source.traces[1]);
  add_between<m>(trace.by_functions(), source_inverse, trace.by_points(), core.data());
  multiply_by_faces(source.matrices[0], core, source.matrices[1], source.n_points);
  trace.assign(*source.traces[0]);
  add_between<m>(trace.by_points(), core.data(), trace.by_functions(), pivot);
}

template <std::size_t m>
void BlockIlu<m>::solve(Vector &x, const bool transposed) const
{
  const SweepStages::Storage<double> results = [&](const unsigned int i)
  {
    const BlockLayout::Block &block = matrix->layout().blocks[i];
    return dealii::ArrayView<double>(x.begin() + block.offset, block.size);
  };
  for (const bool backward : {false, true})
    sweep(backward, results,
          [&](const Step &step, const Step &next)
          {
            prefetch(x.begin() + next.offset, next.size);
            for (const Source &source : sources_of(next, backward))
            {
              prefetch(x.begin() + source.offset, source.size);
              prefetch(source.matrices[transposed], source.n_points);
            }
            if (backward && sources_of(step, backward).size() == 0)
              return;

            double *const row = x.begin() + step.offset;
            thread_local std::vector<double> sum;
            sum.assign(step.size, 0.);
            if (!backward)
              std::swap_ranges(sum.begin(), sum.end(), row);
            for (const Source &source : sources_of(step, backward))
              add_trace_product(*source.traces[0], source.matrices[transposed], transposed, -1,
                                *source.traces[1], x.begin() + source.offset, sum.data());
            add_streamed_product(inverse(step), step.size, transposed, sum.data(), row,
                                 inverse(next));
          });
  x.zero_out_ghost_values();
}

template class BlockIlu<4>;
template class BlockIlu<5>;
} // namespace fulmar::internal
