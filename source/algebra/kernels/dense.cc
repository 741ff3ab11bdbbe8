#include "dense.h"

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "lanes.h"
#include "mixed_products.h"
#include "small_products.h"

namespace fulmar::internal::dense
{
namespace
{
template <typename Number>
std::size_t stride_of(const View<Number> &view)
{
  return view.stride == 0 ? view.n_rows : view.stride;
}

template <typename Number>
void run_product(const View<const Number> &a, const View<const Number> &b, const bool is_transposed,
                 const View<Number> &result, const bool adds)
{
  const std::size_t b_stride = stride_of(b);
  const SmallProduct<Number> product{a.data,
                                     stride_of(a),
                                     b.data,
                                     is_transposed ? b_stride : 1,
                                     is_transposed ? 1 : b_stride,
                                     result.data,
                                     stride_of(result),
                                     a.n_columns,
                                     result.n_columns,
                                     adds};
  product.run(result.n_rows);
}

/// The row to swap into place k. Swaps are slow, so a fair diagonal entry stays.
template <typename Number>
unsigned int pivot_row(const Number *column, const unsigned int k, const unsigned int n)
{
  const Number limit = 10 * std::abs(column[k]);
  int n_larger = 0;
#pragma omp simd reduction(+ : n_larger) simdlen(4)
  for (std::size_t i = k & ~3u; i < n; ++i)
    n_larger += int(i > k) & int(std::abs(column[i]) > limit);
  if (n_larger == 0)
    return k;
  return std::max_element(column + k, column + n,
                          [](Number a, Number b) { return std::abs(a) < std::abs(b); }) -
         column;
}

/**
 * Applies finished Gauss-Jordan steps, whose columns are first ... first + width - 1, to the
 * columns from `begin` to `end`.
 */
template <typename Number>
void apply_steps(const View<Number> &matrix, const unsigned int first, const unsigned int width,
                 const unsigned int begin, const unsigned int end, Number *pivot_rows)
{
  const std::size_t stride = stride_of(matrix);
  Number *const columns = matrix.data + begin * stride;
  const auto take_rows = [&](const std::size_t i, const auto count)
  {
    for (std::size_t j = 0; j < end - begin; ++j)
    {
      Number *const entries = columns + j * stride + first + i;
      std::memcpy(pivot_rows + j * width + i, entries, count * sizeof(Number));
      std::memset(entries, 0, count * sizeof(Number));
    }
  };
  std::size_t i = 0;
  for (; i + 4 <= width; i += 4)
    take_rows(i, std::integral_constant<std::size_t, 4>());
  for (; i < width; ++i)
    take_rows(i, std::integral_constant<std::size_t, 1>());
  run_product<Number>({matrix.data + first * stride, matrix.n_rows, width, stride},
                      {pivot_rows, width, end - begin}, false,
                      {columns, matrix.n_rows, end - begin, stride}, true);
}

/// By cofactors, which need no pivots. Both matrices are stored by columns.
std::array<float, 16> inverse_of_four(const float *a, const std::size_t stride)
{
  using Four = Register<double, 4>;
  Four columns[4];
#pragma GCC unroll 4
  for (std::size_t j = 0; j < 4; ++j)
    columns[j] = mixed::load<4>(a + j * stride);

  // Lane i of these has the three other rows, in their order.
  const auto first = [](const Four &v) { return __builtin_shufflevector(v, v, 1, 0, 0, 0); };
  const auto second = [](const Four &v) { return __builtin_shufflevector(v, v, 2, 2, 1, 1); };
  const auto third = [](const Four &v) { return __builtin_shufflevector(v, v, 3, 3, 3, 2); };
  const auto minors = [&](const Four &u, const Four &v, const Four &w) -> Four
  {
    return first(u) * (second(v) * third(w) - third(v) * second(w)) -
           second(u) * (first(v) * third(w) - third(v) * first(w)) +
           third(u) * (first(v) * second(w) - second(v) * first(w));
  };
  constexpr Four signs = {1, -1, 1, -1};
  const Four rows[4] = {signs * minors(columns[1], columns[2], columns[3]),
                        -signs * minors(columns[0], columns[2], columns[3]),
                        signs * minors(columns[3], columns[0], columns[1]),
                        -signs * minors(columns[2], columns[0], columns[1])};
  const Four terms = rows[0] * columns[0];
  const double reciprocal = 1 / ((terms[0] + terms[1]) + (terms[2] + terms[3]));
  std::array<float, 16> inverse;
#pragma GCC unroll 16
  for (std::size_t k = 0; k < 16; ++k)
    inverse[k] = (reciprocal * rows[k % 4])[k / 4];
  return inverse;
}

/// Skeel's condition \f$\| |A| |A^{-1}| \|_1\f$, by which a product with the inverse loses digits.
float condition_of_four(const float *a, const std::size_t stride,
                        const std::array<float, 16> &inverse)
{
  float largest = 0;
#pragma GCC unroll 4
  for (std::size_t j = 0; j < 4; ++j)
  {
    Register<float, 4> sum{};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k)
    {
      const Register<float, 4> terms = load_lanes<float, 4>(a + k * stride) * inverse[4 * j + k];
      sum += terms < 0 ? -terms : terms;
    }
    largest = std::max(largest, (sum[0] + sum[1]) + (sum[2] + sum[3]));
  }
  return largest;
}

/**
 * The Gauss-Jordan steps on four columns at once, with their diagonal block as the pivot. If that
 * is ill conditioned or too weak against the rows below it, nothing changes and the result is
 * false.
 */
template <std::size_t lanes>
bool eliminate_panel(const View<float> &matrix, const std::size_t begin, float *copy)
{
  constexpr float largest_multiplier = 30;
  constexpr float largest_condition = 100;
  using Floats = Register<float, lanes>;
  const std::size_t n = matrix.n_rows;
  const std::size_t stride = stride_of(matrix);
  float *const columns = matrix.data + begin * stride;
  if constexpr (lanes > 4)
    if (n < lanes)
      return eliminate_panel<lanes / 2>(matrix, begin, copy);
  const std::array<float, 16> inverse = inverse_of_four(columns + begin, stride);
  if (condition_of_four(columns + begin, stride, inverse) > largest_condition)
    return false;

  Floats rows;
  for (std::size_t lane = 0; lane < lanes; ++lane)
    rows[lane] = lane;
  decltype(rows < rows) is_stable = rows == rows;
  const auto for_registers = [&](const auto &visit)
  {
    for (std::size_t i = 0; i < n; i += lanes)
      visit(i, std::min(i, n - lanes));
  };
  for_registers(
      [&](const std::size_t slot, const std::size_t i)
      {
        const auto is_done = rows + float(i) < float(begin);
#pragma GCC unroll 4
        for (std::size_t j = 0; j < 4; ++j)
        {
          Floats sum{};
#pragma GCC unroll 4
          for (std::size_t k = 0; k < 4; ++k)
            sum -= load_lanes<float, lanes>(columns + k * stride + i) * inverse[4 * j + k];
          is_stable &= is_done | (sum * sum < largest_multiplier * largest_multiplier);
          store_lanes(sum, copy + 4 * slot + j * lanes);
        }
      });
  for (std::size_t lane = 0; lane < lanes; ++lane)
    if (is_stable[lane] == 0)
      return false;

  for_registers(
      [&](const std::size_t slot, const std::size_t i)
      {
#pragma GCC unroll 4
        for (std::size_t j = 0; j < 4; ++j)
          store_lanes(load_lanes<float, lanes>(copy + 4 * slot + j * lanes),
                      columns + j * stride + i);
      });
#pragma GCC unroll 4
  for (std::size_t j = 0; j < 4; ++j)
    std::memcpy(columns + j * stride + begin, &inverse[4 * j], 4 * sizeof(float));
  return true;
}

/// Gauss-Jordan steps on the columns from `begin` to `end` alone. Rows are swapped in all columns.
template <typename Number>
void eliminate_columns(const View<Number> &matrix, const unsigned int begin, const unsigned int end,
                       unsigned int *swaps, Number *buffer)
{
  constexpr unsigned int panel = 4;
  if (end - begin > panel)
  {
    // By halves, nearly all work is in matrix products.
    const unsigned int middle = begin + (end - begin + panel) / (2 * panel) * panel;
    eliminate_columns(matrix, begin, middle, swaps, buffer);
    apply_steps(matrix, begin, middle - begin, middle, end, buffer);
    eliminate_columns(matrix, middle, end, swaps, buffer);
    apply_steps(matrix, middle, end - middle, begin, middle, buffer);
    return;
  }

  if constexpr (std::is_same_v<Number, float>)
    if (end - begin == panel && eliminate_panel<n_lanes<float>>(matrix, begin, buffer))
      return std::iota(swaps + begin, swaps + end, begin);

  const std::size_t n = matrix.n_rows;
  const std::size_t stride = stride_of(matrix);
  for (unsigned int k = begin; k < end; ++k)
  {
    Number *const column = matrix.data + k * stride;
    swaps[k] = pivot_row(column, k, n);
    if (swaps[k] != k)
      for (std::size_t j = 0; j < n; ++j)
        std::swap(matrix.data[j * stride + k], matrix.data[j * stride + swaps[k]]);

    const Number reciprocal = 1 / column[k];
    Number *const columns = matrix.data + begin * stride;
    for (unsigned int j = 0; j < end - begin; ++j)
      buffer[j] = -reciprocal * columns[j * stride + k];
    buffer[k - begin] = -reciprocal;

    // The pivot's own column is replaced, so it is read from a copy.
    Number *const copy = buffer + panel;
    std::copy_n(column, n, copy);
    std::fill_n(column, n, 0);
    run_product<Number>({copy, matrix.n_rows, 1}, {buffer, 1, end - begin}, false,
                        {columns, matrix.n_rows, end - begin, stride}, true);
    for (unsigned int j = 0; j < end - begin; ++j)
      columns[j * stride + k] = -buffer[j];
  }
}
} // namespace

template <typename Number>
void multiply(const View<const Number> &a, const View<const Number> &b, const View<Number> &result)
{
  run_product(a, b, false, result, false);
}

template <typename Number>
void add_product(const View<const Number> &a, const View<const Number> &b,
                 const View<Number> &result)
{
  run_product(a, b, false, result, true);
}

template <typename Number>
void multiply_with_transpose(const View<const Number> &a, const View<const Number> &b,
                             const View<Number> &result)
{
  run_product(a, b, true, result, false);
}

template <typename Number>
void add_product_with_transpose(const View<const Number> &a, const View<const Number> &b,
                                const View<Number> &result)
{
  run_product(a, b, true, result, true);
}

template <typename Number>
void invert(const View<Number> &matrix)
{
  const unsigned int n = matrix.n_rows;
  thread_local std::vector<unsigned int> swaps;
  thread_local std::vector<Number> buffer;
  swaps.resize(std::max<std::size_t>(swaps.size(), n));
  buffer.resize(std::max<std::size_t>(buffer.size(), (n + 2) * (n + 2)));
  eliminate_columns(matrix, 0, n, swaps.data(), buffer.data());

  const auto column = [&](const unsigned int k) { return matrix.data + k * stride_of(matrix); };
  for (unsigned int k = n; k-- > 0;)
    if (swaps[k] != k)
      std::swap_ranges(column(k), column(k) + n, column(swaps[k]));
}

template <typename Number>
void add_product(const View<const Number> &a, const double *x, double *y)
{
  const std::size_t stride = stride_of(a);
  unsigned int j = 0;
  for (; j + 4 <= a.n_columns; j += 4)
    mixed::add_columns<4>(a.data + j * stride, stride, 0, a.n_rows, x + j, y);
  for (; j < a.n_columns; ++j)
    mixed::add_columns<1>(a.data + j * stride, stride, 0, a.n_rows, x + j, y);
}

template <typename Number>
void add_transposed_product(const View<const Number> &a, const double *x, double *y)
{
  const std::size_t stride = stride_of(a);
  unsigned int j = 0;
  for (; j + 4 <= a.n_columns; j += 4)
    mixed::add_column_dots<4>(a.data + j * stride, stride, 0, a.n_rows, x, y + j);
  for (; j < a.n_columns; ++j)
    mixed::add_column_dots<1>(a.data + j * stride, stride, 0, a.n_rows, x, y + j);
}

template void multiply(const ConstMatrix &, const ConstMatrix &, const Matrix &);
template void multiply(const View<const float> &, const View<const float> &, const View<float> &);
template void add_product_with_transpose(const ConstMatrix &, const ConstMatrix &, const Matrix &);
template void add_product_with_transpose(const View<const float> &, const View<const float> &,
                                         const View<float> &);
template void add_product(const View<const float> &, const View<const float> &,
                          const View<float> &);
template void multiply_with_transpose(const ConstMatrix &, const ConstMatrix &, const Matrix &);
template void multiply_with_transpose(const View<const float> &, const View<const float> &,
                                      const View<float> &);
template void invert(const Matrix &);
template void invert(const View<float> &);
template void add_product(const View<const float> &, const double *, double *);
template void add_product(const View<const double> &, const double *, double *);
template void add_transposed_product(const View<const float> &, const double *, double *);
template void add_transposed_product(const View<const double> &, const double *, double *);
} // namespace fulmar::internal::dense
