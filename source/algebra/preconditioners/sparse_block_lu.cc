#include "sparse_block_lu.h"

#include <deal.II/base/multithread_info.h>

#include <algorithm>

#include "algebra/kernels/dense.h"
#include "algebra/kernels/mixed_products.h"
#include "algebra/kernels/parallel_loop.h"
#include "algebra/kernels/square_products.h"
#include "base/eigen_core.h"
#include "elimination_tree.h"

namespace fulmar::internal
{
namespace
{
/// c += a b
template <unsigned int size>
void add_block_product(const float *a, const float *b, float *c)
{
  dense::add_product<float>({a, size, size}, {b, size, size}, {c, size, size});
}

/// A call would cost more than this product. The last row does not fit the register.
template <>
[[gnu::always_inline]] inline void
add_block_product<5>(const float *__restrict a, const float *__restrict b, float *__restrict c)
{
  using Top = Eigen::Array4f;
#pragma GCC unroll 5
  for (std::size_t j = 0; j < 5; ++j)
  {
    Top top = Top::Map(c + 5 * j);
    float last = c[5 * j + 4];
#pragma GCC unroll 5
    for (std::size_t k = 0; k < 5; ++k)
    {
      top += b[5 * j + k] * Top::Map(a + 5 * k);
      last += b[5 * j + k] * a[5 * k + 4];
    }
    Top::Map(c + 5 * j) = top;
    c[5 * j + 4] = last;
  }
}

/// A x or A^T x, in double precision.
template <unsigned int size>
Eigen::Matrix<double, size, 1> block_times(const float *block, const bool transposed,
                                           const double *x)
{
  Eigen::Matrix<double, size, 1> result = Eigen::Matrix<double, size, 1>::Zero();
  if (transposed)
    mixed::add_column_dots<size>(block, size, 0, size, x, result.data());
  else
    mixed::add_columns<size>(block, size, 0, size, x, result.data());
  return result;
}

/// The same in single precision.
template <unsigned int size>
[[gnu::always_inline]] inline Eigen::Matrix<float, size, 1>
block_times(const float *block, const bool transposed, const float *x)
{
  const auto matrix = Eigen::Matrix<float, size, size>::Map(block);
  const auto column = Eigen::Matrix<float, size, 1>::Map(x);
  Eigen::Matrix<float, size, 1> result;
  if constexpr (size % strip_width == 0)
  {
    using Four = Register<float, strip_width>;
    const auto four = [](const float *first) {
      return Four{first[0], first[1], first[2], first[3]};
    };
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; i += strip_width)
    {
      Four sums[strip_width] = {};
#pragma GCC unroll 16
      for (std::size_t k = 0; k < size; ++k)
      {
        const std::size_t part = k / strip_width * strip_width;
        sums[k % strip_width] +=
            transposed ? four(block + (i + k % strip_width) * size + part) * four(x + part)
                       : four(block + k * size + i) * x[k];
      }
      const Four total =
          transposed ? sums_of_four<float>(sums) : (sums[0] + sums[1]) + (sums[2] + sums[3]);
      std::memcpy(result.data() + i, &total, sizeof total);
    }
  }
  else if (transposed)
    result = matrix.transpose().lazyProduct(column);
  else
    result = matrix.lazyProduct(column);
  return result;
}
} // namespace

template <unsigned int size>
SparseBlockLu<size>::SparseBlockLu(const unsigned int n_rows, const std::vector<Entry> &entries,
                                   const unsigned int n_kept)
    : n_eliminated(n_rows - n_kept), inverse_pivots(n_rows)
{
  find_pattern(entries);
  lower = LargeArray<Block>(later.size());
  upper = LargeArray<Block>(later.size());
  parallel_loop(
      later.size(), [&](const unsigned int index) { lower[index] = upper[index] = {}; }, 1000);
  parallel_loop(
      entries.size(),
      [&](const unsigned int k)
      {
        const unsigned int row = positions[entries[k].row];
        const unsigned int column = positions[entries[k].column];
        const auto [first, second] = std::minmax(row, column);
        const std::size_t index = std::lower_bound(later.begin() + starts[first],
                                                   later.begin() + starts[first + 1], second) -
                                  later.begin();
        (row == column  ? inverse_pivots[row]
         : row > column ? lower[index]
                        : upper[index]) = entries[k].block;
      },
      1000);
  factorize();
}

template <unsigned int size>
void SparseBlockLu<size>::find_pattern(const std::vector<Entry> &entries)
{
  Pattern pattern(inverse_pivots.size());
  for (const Entry &entry : entries)
    pattern[entry.row].push_back(entry.column);
  SplitOrder order = split_order(pattern, n_eliminated, dealii::MultithreadInfo::n_threads());
  positions = std::move(order.positions);
  run_starts = std::move(order.run_starts);

  starts = {0};
  for (const std::vector<unsigned int> &met : filled_pattern(pattern, positions))
  {
    later.insert(later.end(), met.begin(), met.end());
    starts.push_back(later.size());
  }
}

template <unsigned int size>
void SparseBlockLu<size>::factorize()
{
  std::vector<std::vector<Meeting>> meetings(positions.size());
  for (unsigned int k = 0; k < n_eliminated; ++k)
    for (std::size_t a = starts[k]; a < starts[k + 1]; ++a)
      meetings[later[a]].push_back({k, a});

  const auto eliminate_all = [&](const unsigned int begin, const unsigned int end)
  {
    for (unsigned int k = begin; k < end; ++k)
      eliminate(k, meetings[k]);
  };
  parallel_loop(
      run_starts.size() - 1,
      [&](const unsigned int run) { eliminate_all(run_starts[run], run_starts[run + 1]); }, 1);
  eliminate_all(run_starts.back(), positions.size());
}

template <unsigned int size>
bool SparseBlockLu<size>::is_regular() const
{
  return std::all_of(inverse_pivots.begin(), inverse_pivots.end(),
                     [](const Block &block)
                     { return Eigen::Array<float, size, size>::Map(block.data()).allFinite(); });
}

template <unsigned int size>
std::vector<typename SparseBlockLu<size>::Entry> SparseBlockLu<size>::schur_complement() const
{
  std::vector<Entry> entries;
  for (unsigned int k = n_eliminated; k < positions.size(); ++k)
  {
    const unsigned int row = k - n_eliminated;
    entries.push_back({row, row, inverse_pivots[k]});
    for (std::size_t a = starts[k]; a < starts[k + 1]; ++a)
    {
      entries.push_back({row, later[a] - n_eliminated, upper[a]});
      entries.push_back({later[a] - n_eliminated, row, lower[a]});
    }
  }
  return entries;
}

template <unsigned int size>
void SparseBlockLu<size>::eliminate(const unsigned int k, const std::vector<Meeting> &meetings)
{
  const auto update = [&](const bool is_row)
  {
    for (const auto &[pivot, a] : meetings)
    {
      if (is_row)
        add_block_product<size>(lower[a].data(), upper[a].data(), inverse_pivots[k].data());
      std::size_t target = starts[k];
      for (std::size_t b = a + 1; b < starts[pivot + 1]; ++b)
      {
        while (later[target] != later[b])
          ++target;
        add_block_product<size>(lower[is_row ? a : b].data(), upper[is_row ? b : a].data(),
                                (is_row ? upper : lower)[target].data());
      }
    }
  };
  // The trunk has most of the work, and two threads can share each of its pivots.
  if (k >= run_starts.back())
    parallel_loop(2, update, 1);
  else
    for (const bool is_row : {false, true})
      update(is_row);

  if (k >= n_eliminated)
    return;

  Block &inverse = inverse_pivots[k];
  dense::invert<float>({inverse.data(), size, size});
  Block negated;
  std::transform(inverse.begin(), inverse.end(), negated.begin(), std::negate<>());
  for (std::size_t a = starts[k]; a < starts[k + 1]; ++a)
  {
    const Block column = std::exchange(lower[a], {});
    add_block_product<size>(column.data(), negated.data(), lower[a].data());
  }
}

template <unsigned int size>
template <typename Number>
void SparseBlockLu<size>::solve_forward(const unsigned int begin, const unsigned int end,
                                        const bool transposed, Number *y, Number *outside) const
{
  using Column = Eigen::Matrix<Number, size, 1>;
  const LargeArray<Block> &below = transposed ? upper : lower;
  for (unsigned int k = begin; k < end; ++k)
  {
    auto own = Column::Map(y + k * size);
    if (transposed)
      own = block_times<size>(inverse_pivots[k].data(), true, own.data());
    const Column known = transposed ? Column(-own) : Column(own);
    for (std::size_t a = starts[k]; a < starts[k + 1]; ++a)
    {
      prefetch(&below[std::min(a + 4, later.size() - 1)], 1);
      Number *target =
          later[a] < end ? y + later[a] * size : outside + (later[a] - run_starts.back()) * size;
      Column::Map(target) += block_times<size>(below[a].data(), transposed, known.data());
    }
  }
}

template <unsigned int size>
template <typename Number>
void SparseBlockLu<size>::solve_backward(const unsigned int begin, const unsigned int end,
                                         const bool transposed, Number *y) const
{
  using Column = Eigen::Matrix<Number, size, 1>;
  const LargeArray<Block> &above = transposed ? lower : upper;
  for (unsigned int k = end; k-- > begin;)
  {
    Column sum = Column::Zero();
    for (std::size_t a = starts[k + 1]; a-- > starts[k];)
    {
      prefetch(&above[a - std::min<std::size_t>(a, 4)], 1);
      sum += block_times<size>(above[a].data(), transposed, y + later[a] * size);
    }
    auto own = Column::Map(y + k * size);
    own += transposed ? sum : Column(-sum);
    if (!transposed)
      own = block_times<size>(inverse_pivots[k].data(), false, own.data());
  }
}

template <unsigned int size>
template <typename Number>
void SparseBlockLu<size>::solve(std::vector<Number> &x, const bool transposed,
                                const std::function<void(double *)> &solve_kept) const
{
  using Column = Eigen::Matrix<Number, size, 1>;
  using Columns = Eigen::Matrix<Number, size, Eigen::Dynamic>;
  const unsigned int n = positions.size();
  Columns y(size, n);
  for (unsigned int i = 0; i < n; ++i)
    y.col(positions[i]) = Column::Map(&x[i * size]);

  const unsigned int trunk = run_starts.back();
  std::vector<Columns> for_trunk(run_starts.size() - 1, Columns::Zero(size, n - trunk));
  parallel_loop(
      for_trunk.size(),
      [&](const unsigned int run)
      {
        solve_forward(run_starts[run], run_starts[run + 1], transposed, y.data(),
                      for_trunk[run].data());
      },
      1);
  for (const Columns &part : for_trunk)
    y.rightCols(n - trunk) += part;
  solve_forward(trunk, n_eliminated, transposed, y.data(), y.data() + trunk * size);
  Eigen::MatrixXd kept = y.rightCols(n - n_eliminated).template cast<double>();
  solve_kept(kept.data());
  y.rightCols(n - n_eliminated) = kept.cast<Number>();
  solve_backward(trunk, n_eliminated, transposed, y.data());
  parallel_loop(
      for_trunk.size(),
      [&](const unsigned int run)
      { solve_backward(run_starts[run], run_starts[run + 1], transposed, y.data()); },
      1);

  for (unsigned int i = 0; i < n; ++i)
    Column::Map(&x[i * size]) = y.col(positions[i]);
}

template class SparseBlockLu<12>;
template class SparseBlockLu<5>;
template void SparseBlockLu<12>::solve(std::vector<float> &, bool,
                                       const std::function<void(double *)> &) const;
template void SparseBlockLu<12>::solve(std::vector<double> &, bool,
                                       const std::function<void(double *)> &) const;
template void SparseBlockLu<5>::solve(std::vector<double> &, bool,
                                      const std::function<void(double *)> &) const;
} // namespace fulmar::internal
