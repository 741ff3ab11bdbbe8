#include <fulmar/algebra/dense.h>

// GCC 12 takes the undefined registers of its own AVX-512 intrinsics for a fault.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif

#include <Eigen/Core>
#include <Eigen/LU>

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
  return Eigen::MatrixXd::Map(view.data, view.n_rows, view.n_columns,
                              Eigen::OuterStride<>(stride_of(view)));
}
} // namespace

void multiply(const ConstMatrix &a, const ConstMatrix &b, const Matrix &result)
{
  to_eigen(result).noalias() = to_eigen(a) * to_eigen(b);
}

void add_product_with_transpose(const ConstMatrix &a, const ConstMatrix &b, const Matrix &result)
{
  to_eigen(result).noalias() += to_eigen(a) * to_eigen(b).transpose();
}

void invert(const Matrix &matrix)
{
  const Eigen::PartialPivLU<Eigen::MatrixXd> factors(to_eigen(matrix));
  to_eigen(matrix) = factors.inverse();
}

// Eigen does not vectorise products of mixed precision, hence the loops.

template <typename Number>
void add_product(const View<const Number> &a, const double *x, double *y)
{
  const std::size_t stride = stride_of(a);
  const std::size_t n_rows = a.n_rows;
  unsigned int j = 0;
  for (; j + 4 <= a.n_columns; j += 4)
  {
    const Number *column = a.data + j * stride;
    const std::array<double, 4> factor = {{x[j], x[j + 1], x[j + 2], x[j + 3]}};
#pragma omp simd
    for (std::size_t i = 0; i < n_rows; ++i)
      y[i] += column[i] * factor[0] + column[stride + i] * factor[1] +
              column[2 * stride + i] * factor[2] + column[3 * stride + i] * factor[3];
  }
  for (; j < a.n_columns; ++j)
  {
    const double factor = x[j];
#pragma omp simd
    for (std::size_t i = 0; i < n_rows; ++i)
      y[i] += a.data[j * stride + i] * factor;
  }
}

template <typename Number>
void add_transposed_product(const View<const Number> &a, const double *x, double *y)
{
  const std::size_t stride = stride_of(a);
  const std::size_t n_rows = a.n_rows;
  unsigned int j = 0;
  for (; j + 4 <= a.n_columns; j += 4)
  {
    const Number *column = a.data + j * stride;
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
#pragma omp simd reduction(+ : first, second, third, fourth)
    for (std::size_t i = 0; i < n_rows; ++i)
    {
      first += column[i] * x[i];
      second += column[stride + i] * x[i];
      third += column[2 * stride + i] * x[i];
      fourth += column[3 * stride + i] * x[i];
    }
    y[j] += first;
    y[j + 1] += second;
    y[j + 2] += third;
    y[j + 3] += fourth;
  }
  for (; j < a.n_columns; ++j)
    for (std::size_t i = 0; i < n_rows; ++i)
      y[j] += a.data[j * stride + i] * x[i];
}

template void add_product(const View<const float> &, const double *, double *);
template void add_product(const View<const double> &, const double *, double *);
template void add_transposed_product(const View<const float> &, const double *, double *);
template void add_transposed_product(const View<const double> &, const double *, double *);
} // namespace fulmar::internal::dense
