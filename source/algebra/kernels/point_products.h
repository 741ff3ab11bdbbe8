#pragma once

#include <fulmar/internal/shape_table.h>

#include "base/eigen_core.h"

namespace fulmar::internal
{
template <std::size_t m>
using Column = Eigen::Matrix<double, m, 1>;

template <std::size_t m>
auto as_column(PointVector<m> &vector)
{
  return Column<m>::Map(vector.data());
}

/// C v or C^T v, in vector registers.
template <std::size_t m>
EIGEN_ALWAYS_INLINE Column<m> times(const PointMatrix<m> &matrix, const bool transposed,
                                    const PointVector<m> &vector)
{
  if constexpr (m == 4)
  {
    const auto transpose = Eigen::Matrix<double, m, m>::Map(matrix[0].data());
    if (transposed)
      return transpose.lazyProduct(Column<m>::Map(vector.data()));
    const Eigen::Matrix<double, m, m> plain = transpose.transpose();
    return plain.lazyProduct(Column<m>::Map(vector.data()));
  }

  // At other sizes Eigen packs registers through memory, which is slower than plain numbers.
  Column<m> result;
#pragma GCC unroll 8
  for (std::size_t a = 0; a < m; ++a)
  {
    double sum = 0;
#pragma GCC unroll 8
    for (std::size_t b = 0; b < m; ++b)
      sum += (transposed ? matrix[b][a] : matrix[a][b]) * vector[b];
    result[a] = sum;
  }
  return result;
}

/// Room for the values at some points, which a thread keeps.
template <std::size_t m, int number>
PointVector<m> *scratch(const std::size_t n_points)
{
  thread_local std::vector<PointVector<m>> values;
  if (values.size() < n_points)
    values.resize(n_points);
  return values.data();
}

/// row += factor T_test^T C T_trial x
template <std::size_t m>
void add_trace_product(const ShapeTable &test, const PointMatrix<m> *matrices,
                       const bool transposed, const double factor, const ShapeTable &trial,
                       const double *x, double *row)
{
  PointVector<m> *values = scratch<m, 0>(trial.n_points);
  trial.evaluate(x, values);
  for (unsigned int q = 0; q < trial.n_points; ++q)
    as_column(values[q]) = factor * times(matrices[q], transposed, values[q]);
  test.integrate(values, row);
}
} // namespace fulmar::internal
