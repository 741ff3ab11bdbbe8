#include "block_ilu.h"

#include <thread>

#include "algebra/kernels/dense.h"
#include "algebra/kernels/dense_blocks.h"
#include "algebra/kernels/face_products.h"
#include "algebra/kernels/mixed_products.h"
#include "algebra/kernels/parallel_loop.h"
#include "algebra/kernels/point_products.h"

namespace fulmar::internal
{
namespace
{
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
                      const std::vector<unsigned int> &order)
    : matrix(&matrix), stages(stages), whole(matrix, stages, order),
      interface_blocks(beside_ghosts(matrix.layout(), order)),
      interface(matrix, stages, interface_blocks), inverses(whole.n_entries), finished(order.size())
{
  for (Step &step : interface.steps)
    step.first_entry = whole.steps[whole.places[step.block]].first_entry;
  factorize();
}

template <std::size_t m>
void BlockIlu<m>::factorize()
{
  const BlockLayout &layout = matrix->layout();
  const std::vector<Step> &steps = whole.steps;

  // Only the elimination needs the inverses of ghosts.
  std::map<unsigned int, std::vector<float>> ghost_inverses;
  for (const Step &step : steps)
    for (const Source &source : whole.sources_of(step, false))
      if (source.place >= steps.size())
        ghost_inverses[source.place].resize(source.size * source.size);
  const auto inverse_at = [&](const unsigned int place)
  { return place < steps.size() ? inverse(steps[place]) : ghost_inverses.at(place).data(); };
  const SweepStages::Storage<float> results = [&](const unsigned int block)
  {
    const unsigned int size = layout.blocks[block].size;
    return dealii::ArrayView<float>(inverse_at(whole.places[block]), size * size);
  };

  sweep(whole, false, results,
        [&](const Step &step, const Step &next)
        {
          const BlockLayout::Block &soon = layout.blocks[next.block];
          prefetch(matrix->interior_matrices(next.block), soon.gradients->n_points);
          for (const bool backward : {false, true})
            for (const Source &source : whole.sources_of(next, backward))
              prefetch(source.matrices[1], source.n_points);
          write_diagonal_block(*matrix, step.block, inverse(step));
          for (const Source &source : whole.sources_of(step, false))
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
void BlockIlu<m>::substitute(const SweepPlan<m> &plan, Vector &x, const bool transposed) const
{
  const SweepStages::Storage<double> results = [&](const unsigned int i)
  {
    const BlockLayout::Block &block = matrix->layout().blocks[i];
    return dealii::ArrayView<double>(x.begin() + block.offset, block.size);
  };
  for (const bool backward : {false, true})
    sweep(plan, backward, results,
          [&](const Step &step, const Step &next)
          {
            prefetch(x.begin() + next.offset, next.size);
            for (const Source &source : plan.sources_of(next, backward))
            {
              prefetch(x.begin() + source.offset, source.size);
              prefetch(source.matrices[transposed], source.n_points);
            }
            if (backward && plan.sources_of(step, backward).size() == 0)
              return;

            double *const row = x.begin() + step.offset;
            thread_local std::vector<double> sum;
            sum.assign(step.size, 0.);
            if (!backward)
              std::swap_ranges(sum.begin(), sum.end(), row);
            for (const Source &source : plan.sources_of(step, backward))
              add_trace_product(*source.traces[0], source.matrices[transposed], transposed, -1,
                                *source.traces[1], x.begin() + source.offset, sum.data());
            add_streamed_product(inverse(step), step.size, transposed, sum.data(), row,
                                 inverse(next));
          });
  x.zero_out_ghost_values();
}

template <std::size_t m>
void BlockIlu<m>::solve(Vector &x, const bool transposed) const
{
  substitute(whole, x, transposed);
}

template <std::size_t m>
void BlockIlu<m>::solve_and_mend(Vector &x, Vector &work, const bool transposed) const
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
} // namespace fulmar::internal
