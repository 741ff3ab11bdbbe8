#pragma once

#include <cstddef>

/// Dense kernels on matrices stored by columns. Only their one source file sees Eigen's products.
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

/// result = a b
void multiply(const ConstMatrix &a, const ConstMatrix &b, const Matrix &result);

/// result += a b^T
void add_product_with_transpose(const ConstMatrix &a, const ConstMatrix &b, const Matrix &result);

/// Replaces a square matrix by its inverse.
void invert(const Matrix &matrix);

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
