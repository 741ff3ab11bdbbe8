#include <fulmar/algebra/dense.h>

// GCC 12 takes the undefined registers of its own AVX-512 intrinsics for a fault.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif

#include <Eigen/Core>

#include <array>
#include <vector>

#include "mixed_products.h"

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
auto to_eigen(const View<Number> &view)
{
  using Plain = Eigen::Matrix<std::remove_const_t<Number>, Eigen::Dynamic, Eigen::Dynamic>;
  return Plain::Map(view.data, view.n_rows, view.n_columns, Eigen::OuterStride<>(stride_of(view)));
}

/// The row to swap into place k. Swaps are slow, so a fair diagonal entry stays.
template <typename Number>
unsigned int pivot_row(const Number *column, const unsigned int k, const unsigned int n)
{
  const auto below = Eigen::Array<Number, Eigen::Dynamic, 1>::Map(column + k, n - k).abs();
  if (!(below[0] < Number(0.1) * below.maxCoeff()))
    return k;
  unsigned int row = 0;
  below.maxCoeff(&row);
  return k + row;
}

/// Gauss-Jordan steps on the columns first ... last - 1 alone. Rows are swapped in all columns.
template <typename Number>
void eliminate_panel(const View<Number> &matrix, const unsigned int first, const unsigned int last,
                     std::vector<unsigned int> &swaps)
{
  const std::size_t n = matrix.n_rows;
  for (unsigned int k = first; k < last; ++k)
  {
    Number *const column = matrix.data + k * stride_of(matrix);
    swaps[k] = pivot_row(column, k, n);
    if (swaps[k] != k)
      to_eigen(matrix).row(k).swap(to_eigen(matrix).row(swaps[k]));

    const Number reciprocal = 1 / column[k];
#pragma omp simd
    for (std::size_t i = 0; i < n; ++i)
      column[i] *= -reciprocal;
    for (unsigned int j = first; j < last; ++j)
      if (j != k)
      {
        Number *const other = matrix.data + j * stride_of(matrix);
        const Number factor = other[k];
#pragma omp simd
        for (std::size_t i = 0; i < n; ++i)
          other[i] += factor * column[i];
        other[k] = factor * reciprocal;
      }
    column[k] = reciprocal;
  }
}
} // namespace

template <typename Number>
void multiply(const View<const Number> &a, const View<const Number> &b, const View<Number> &result)
{
  to_eigen(result).noalias() = to_eigen(a) * to_eigen(b);
}

template <typename Number>
void add_product_with_transpose(const View<const Number> &a, const View<const Number> &b,
                                const View<Number> &result)
{
  to_eigen(result).noalias() += to_eigen(a) * to_eigen(b).transpose();
}

// By panels, nearly all work is in matrix products. Eigen's inverse spends it in triangular solves.
template <typename Number>
void invert(const View<Number> &matrix)
{
  constexpr unsigned int widest_panel = 24;
  const unsigned int n = matrix.n_rows;
  const unsigned int n_panels = (n + widest_panel - 1) / widest_panel;
  auto whole = to_eigen(matrix);
  thread_local std::vector<unsigned int> swaps;
  thread_local std::vector<Number> pivot_rows;
  swaps.resize(n);
  pivot_rows.resize(widest_panel * n);

  for (unsigned int panel = 0; panel < n_panels; ++panel)
  {
    const unsigned int first = panel * n / n_panels;
    const unsigned int width = (panel + 1) * n / n_panels - first;
    eliminate_panel(matrix, first, first + width, swaps);
    for (const auto &[start, count] : {std::pair(0u, first), {first + width, n - first - width}})
      if (count > 0)
      {
        auto rows = to_eigen<Number>({pivot_rows.data(), width, count});
        rows = whole.block(first, start, width, count);
        whole.block(first, start, width, count).setZero();
        whole.middleCols(start, count).noalias() += whole.middleCols(first, width) * rows;
      }
  }
  for (unsigned int k = n; k-- > 0;)
    if (swaps[k] != k)
      whole.col(k).swap(whole.col(swaps[k]));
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
template void invert(const Matrix &);
template void invert(const View<float> &);
template void add_product(const View<const float> &, const double *, double *);
template void add_product(const View<const double> &, const double *, double *);
template void add_transposed_product(const View<const float> &, const double *, double *);
template void add_transposed_product(const View<const double> &, const double *, double *);
} // namespace fulmar::internal::dense
