#pragma once

#include <cstddef>

/// Dense kernels on matrices stored by columns. They suit blocks that fit the caches.
namespace fulmar::internal::dense
{
template <typename Number>
struct View
{
  Number *data;
  unsigned int n_rows;
  unsigned int n_columns;

  /// The distance between columns. Zero stands for n_rows.
  std::size_t stride = 0;
};

using Matrix = View<double>;
using ConstMatrix = View<const double>;

// The defaults let a caller write a matrix in braces.

/// result = a b
template <typename Number = double>
void multiply(const View<const Number> &a, const View<const Number> &b, const View<Number> &result);

/// result += a b
template <typename Number = double>
void add_product(const View<const Number> &a, const View<const Number> &b,
                 const View<Number> &result);

/// result = a b^T
template <typename Number = double>
void multiply_with_transpose(const View<const Number> &a, const View<const Number> &b,
                             const View<Number> &result);

/// result += a b^T
template <typename Number = double>
void add_product_with_transpose(const View<const Number> &a, const View<const Number> &b,
                                const View<Number> &result);

/// Replaces a square matrix by its inverse.
template <typename Number = double>
void invert(const View<Number> &matrix);

/// y += A x, summed in double precision.
template <typename Number>
void add_product(const View<const Number> &a, const double *x, double *y);

/// y += A^T x, summed in double precision.
template <typename Number>
void add_transposed_product(const View<const Number> &a, const double *x, double *y);

/// One of the two, for a square matrix.
template <typename Number>
void add_product(const Number *square, const unsigned int size, const bool transposed,
                 const double *x, double *y)
{
  if (transposed)
    add_transposed_product<Number>({square, size, size}, x, y);
  else
    add_product<Number>({square, size, size}, x, y);
}
} // namespace fulmar::internal::dense
