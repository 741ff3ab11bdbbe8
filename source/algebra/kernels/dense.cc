#include "dense.h"

#include <cmath>
#include <vector>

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
  for (std::size_t j = 0; j < end - begin; ++j)
#pragma omp simd simdlen(4)
    for (std::size_t i = 0; i < width; ++i)
      pivot_rows[j * width + i] = std::exchange(columns[j * stride + first + i], 0);
  run_product<Number>({matrix.data + first * stride, matrix.n_rows, width, stride},
                      {pivot_rows, width, end - begin}, false,
                      {columns, matrix.n_rows, end - begin, stride}, true);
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
template void invert(const Matrix &);
template void invert(const View<float> &);
template void add_product(const View<const float> &, const double *, double *);
template void add_product(const View<const double> &, const double *, double *);
template void add_transposed_product(const View<const float> &, const double *, double *);
template void add_transposed_product(const View<const double> &, const double *, double *);
} // namespace fulmar::internal::dense
