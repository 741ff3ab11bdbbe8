#include "block_ilu.h"

#include <thread>

#include "algebra/kernels/dense.h"
#include "algebra/kernels/dense_blocks.h"
#include "algebra/kernels/packed_table.h"
#include "algebra/kernels/parallel_loop.h"

namespace fulmar::internal
{
namespace
{
/// The wait is mostly far shorter than a system call.
void wait_for(const std::atomic<unsigned int> &flag, const unsigned int value)
{
  constexpr unsigned int patience = 20000;
  for (unsigned int looks = 0; flag.load(std::memory_order_acquire) != value; ++looks)
    if (looks > patience)
      std::this_thread::yield();
}

std::vector<unsigned int> beside_ghosts(const BlockLayout &layout,
                                        const std::vector<unsigned int> &blocks)
{
  const auto leads_away = [&](const BlockLayout::Link &link)
  { return link.neighbor >= layout.n_owned_blocks; };
  std::vector<unsigned int> result;
  for (const unsigned int i : blocks)
    if (std::any_of(layout.blocks[i].links.begin(), layout.blocks[i].links.end(), leads_away))
      result.push_back(i);
  return result;
}
} // namespace

template <std::size_t m>
template <typename Number, typename Worker>
void BlockIlu<m>::sweep(const SweepPlan<m> &plan, const bool backward,
                        const SweepStages::Storage<Number> &results, const Worker &worker) const
{
  const unsigned int number = ++n_sweeps;
  for (unsigned int turn = 0; turn < stages.size(); ++turn)
  {
    const unsigned int stage = backward ? stages.size() - 1 - turn : turn;
    const unsigned int first = plan.stage_starts[stage];
    const unsigned int n = plan.stage_starts[stage + 1] - first;
    const auto place_of = [&](const unsigned int k) { return first + (backward ? n - 1 - k : k); };
    parallel_loop(n,
                  [&](const unsigned int k)
                  {
                    const Step &step = plan.steps[place_of(k)];
                    for (const Source &source : plan.sources_of(step, backward))
                      if (source.place < finished.size())
                        wait_for(finished[source.place], number);
                    worker(step, plan.steps[place_of(std::min(k + 1, n - 1))]);
                    finished[place_of(k)].store(number, std::memory_order_release);
                  });
    stages.pass_on(stage, backward, results);
  }
}

template <std::size_t m>
BlockIlu<m>::BlockIlu(const BlockMatrix<m> &matrix, const SweepStages &stages,
                      const std::vector<unsigned int> &order, const float allowed_error)
    : matrix(&matrix), stages(stages), whole(matrix, stages, order),
      interface_blocks(beside_ghosts(matrix.layout(), order)),
      interface(matrix, stages, interface_blocks), inverses(order.size()), finished(order.size())
{
  factorize(allowed_error);
}

template <std::size_t m>
std::size_t BlockIlu<m>::memory_consumption() const
{
  std::size_t n_bytes = whole.memory_consumption() + interface.memory_consumption();
  for (const PivotInverse &inverse : inverses)
    n_bytes += inverse.memory_consumption();
  return n_bytes;
}

template <std::size_t m>
void BlockIlu<m>::factorize(const float allowed_error)
{
  const BlockLayout &layout = matrix->layout();
  const std::vector<Step> &steps = whole.steps;
  std::vector<std::size_t> first_words(inverses.size());
  std::size_t n_words = 0;
  for (const Step &step : steps)
    first_words[step.block] = std::exchange(n_words, n_words + PivotInverse::n_words(step.size));
  storage = LargeArray<std::int32_t>(n_words);

  // Only the elimination needs the inverses of ghosts.
  std::map<unsigned int, std::vector<float>> ghost_inverses;
  for (const Step &step : steps)
    for (const Source &source : whole.sources_of(step, false))
      if (source.place >= steps.size())
        ghost_inverses[source.place].resize(source.size * source.size);
  const auto inverse_at = [&](const unsigned int place)
  {
    if (place >= steps.size())
      return ghost_inverses.at(place).data();
    thread_local AlignedNumbers<float> entries;
    const Step &step = steps[place];
    entries.resize(std::max<std::size_t>(entries.size(), step.size * step.size + most_lanes));
    inverses[step.block].write(entries.data());
    return entries.data();
  };
  const SweepStages::Storage<float> results = [&](const unsigned int block)
  {
    const unsigned int size = layout.blocks[block].size;
    return dealii::ArrayView<float>(inverse_at(whole.places[block]), size * size);
  };

  sweep(whole, false, results,
        [&](const Step &step, const Step &next)
        {
          matrix->prefetch_diagonal(next.block);
          for (const Source &source : whole.sources_of(step, false))
          {
            source.matrices[0].prefetch();
            if (source.place < steps.size())
              inverses[steps[source.place].block].prefetch();
          }

          thread_local AlignedNumbers<float> pivot;
          pivot.resize(std::max<std::size_t>(pivot.size(), step.size * step.size + most_lanes));
          write_diagonal_block(*matrix, step.block, pivot.data());
          for (const Source &source : whole.sources_of(step, false))
            eliminate(source, inverse_at(source.place), pivot.data());
          inverses[step.block] = PivotInverse(pivot.data(), step.size, allowed_error,
                                              &storage[first_words[step.block]]);
        });
}

template <std::size_t m>
void BlockIlu<m>::eliminate(const Source &source, const float *source_inverse, float *pivot) const
{
  // The product goes through the face's points, which are far fewer than the modes.
  const PackedTable<float> &own = packed<float>(*source.traces[0]);
  const PackedTable<float> &other = packed<float>(*source.traces[1]);
  const unsigned int n_points = own.n_points;
  const unsigned int width = padded(n_points);
  const unsigned int rank = m * n_points;
  const unsigned int field = m * width;
  const unsigned int size = m * own.n_functions;
  const Workspace<float> work(rank * std::max({size, source.size, field}));
  float *const half = work[0];
  float *const core = work[1];
  float *const mixed_core = work[2];

  // The core is the inverse between the points. It has a field for each component and point.
  for (unsigned int b = 0; b < m; ++b)
    dense::multiply<float>(
        {source_inverse + b * other.n_functions * source.size, source.size, other.n_functions},
        {other.by_points.data(), other.n_functions, n_points, padded(other.n_functions)},
        {half + b * n_points * source.size, source.size, n_points});
  dense::multiply<float>({other.by_functions.data(), width, other.n_functions},
                         {half, other.n_functions, unsigned{m} * rank},
                         {core, width, unsigned{m} * rank});

  for (unsigned int column = 0; column < rank; ++column)
    source.matrices[0].multiply(false, core + column * field, core + column * field);
  for (unsigned int q = 0; q < n_points; ++q)
  {
    std::array<float, m * m> factors;
    for (unsigned int k = 0; k < m * m; ++k)
      factors[k] = -source.matrices[1].template entry<float>(q, k % m, k / m);
    dense::multiply<float>({core + q * field, field, m, n_points * field}, {factors.data(), m, m},
                           {mixed_core + q * field, field, m, n_points * field});
  }

  dense::multiply<float>({own.by_points.data(), own.n_functions, n_points, padded(own.n_functions)},
                         {mixed_core, n_points, unsigned{m} * rank, width},
                         {half, own.n_functions, unsigned{m} * rank});
  for (unsigned int b = 0; b < m; ++b)
    dense::add_product<float>({half + b * n_points * size, size, n_points},
                              {own.by_functions.data(), n_points, own.n_functions, width},
                              {pivot + b * own.n_functions * size, size, own.n_functions});
}

template <std::size_t m>
template <typename Number>
void BlockIlu<m>::substitute_block(const Step &step, const dealii::ArrayView<const Source> sources,
                                   const bool backward, const bool transposed, Number *x) const
{
  const Workspace<Number> work(matrix->field_size());
  Number *const sum = work[0];
  Number *const defect = work[1];
  const unsigned int n = step.size / m;
  std::fill_n(sum, m * padded(n), 0);
  for (const Source &source : sources)
  {
    packed<Number>(*source.traces[1]).template evaluate<m>(x + source.offset, work[1]);
    source.matrices[transposed].multiply(transposed, work[1], work[1]);
    packed<Number>(*source.traces[0]).template integrate<m>(work[1], sum);
  }
  close_gaps<m>(n, sum, defect);
  std::fill_n(defect + step.size, most_lanes, 0);

  // Forward the result is D^-1 (x - L x), and backward it is x - D^-1 U x.
  Number *const row = x + step.offset;
  const std::size_t size = step.size;
  if (!backward)
#pragma omp simd
    for (std::size_t k = 0; k < size; ++k)
      defect[k] = row[k] - defect[k];
  std::fill_n(sum, padded(size), 0);
  inverses[step.block].add_product(transposed, defect, sum, work[2]);
  if (backward)
#pragma omp simd
    for (std::size_t k = 0; k < size; ++k)
      row[k] -= sum[k];
  else
    std::copy_n(sum, size, row);
}

template <std::size_t m>
template <typename Number>
void BlockIlu<m>::substitute(const SweepPlan<m> &plan, VectorOf<Number> &x,
                             const bool transposed) const
{
  const SweepStages::Storage<Number> results = [&](const unsigned int i)
  {
    const BlockLayout::Block &block = matrix->layout().blocks[i];
    return dealii::ArrayView<Number>(x.begin() + block.offset, block.size);
  };
  for (const bool backward : {false, true})
    sweep(plan, backward, results,
          [&](const Step &step, const Step &next)
          {
            prefetch(x.begin() + next.offset, next.size);
            for (const Source &source : plan.sources_of(next, backward))
            {
              prefetch(x.begin() + source.offset, source.size);
              source.matrices[transposed].prefetch();
            }
            if (const auto sources = plan.sources_of(step, backward);
                !backward || sources.size() > 0)
              substitute_block(step, sources, backward, transposed, x.begin());
          });
  x.zero_out_ghost_values();
}

template <std::size_t m>
template <typename Number>
void BlockIlu<m>::solve(VectorOf<Number> &x, const bool transposed) const
{
  substitute(whole, x, transposed);
}

template <std::size_t m>
template <typename Number>
void BlockIlu<m>::solve_and_mend(VectorOf<Number> &x, VectorOf<Number> &work,
                                 const bool transposed) const
{
  for (const Step &step : interface.steps)
    std::copy_n(x.begin() + step.offset, step.size, work.begin() + step.offset);
  solve(x, transposed);
  if (stages.size() == 1)
    return;

  matrix->subtract_rows(interface_blocks, work, x, transposed);
  substitute(interface, work, transposed);
  for (const Step &step : interface.steps)
    for (unsigned int k = step.offset; k < step.offset + step.size; ++k)
      x.local_element(k) += work.local_element(k);
}

template class BlockIlu<4>;
template class BlockIlu<5>;
template void BlockIlu<4>::solve(VectorOf<float> &, bool) const;
template void BlockIlu<5>::solve(VectorOf<float> &, bool) const;
template void BlockIlu<4>::solve_and_mend(VectorOf<float> &, VectorOf<float> &, bool) const;
template void BlockIlu<4>::solve(VectorOf<double> &, bool) const;
template void BlockIlu<5>::solve(VectorOf<double> &, bool) const;
template void BlockIlu<4>::solve_and_mend(VectorOf<double> &, VectorOf<double> &, bool) const;
} // namespace fulmar::internal
