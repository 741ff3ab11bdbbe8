#include <fulmar/internal/shape_table.h>

#include "base/eigen_core.h"

namespace fulmar::internal
{
namespace
{
template <std::size_t m>
using Components = Eigen::Array<double, m, 1>;

/**
 * Calls store(r, sum_k T[r * row_stride + k * sum_stride] * terms[k]) for `count` rows from
 * `first`. The components fill a vector register, and several rows at a time hide the additions'
 * latency.
 */
template <unsigned int count, std::size_t m, typename Store>
void multiply_rows(const double *table, const unsigned int first, const std::size_t row_stride,
                   const PointVector<m> *terms, const unsigned int n_terms,
                   const std::size_t sum_stride, const Store &store)
{
  std::array<Components<m>, count> sums;
#pragma GCC unroll 8
  for (unsigned int r = 0; r < count; ++r)
    sums[r].setZero();
  const double *entries = table + first * row_stride;
  for (unsigned int k = 0; k < n_terms; ++k, entries += sum_stride)
  {
    const Components<m> term = Components<m>::Map(terms[k].data());
#pragma GCC unroll 8
    for (unsigned int r = 0; r < count; ++r)
      sums[r] += entries[r * row_stride] * term;
  }
#pragma GCC unroll 8
  for (unsigned int r = 0; r < count; ++r)
    store(first + r, sums[r]);
}

/// Five components take two registers a row, and the sums of all rows must stay in registers.
template <std::size_t m>
constexpr unsigned int rows_at_once = m <= 4 ? 8 : 6;

/// The same for all rows, `count` at a time and then the rest at once.
template <unsigned int count, typename... Arguments>
void multiply_table(const double *table, unsigned int first, const unsigned int n_rows,
                    const Arguments &...arguments)
{
  for (; first + count <= n_rows; first += count)
    multiply_rows<count>(table, first, arguments...);
  if constexpr (count > 1)
    if (first < n_rows)
      multiply_table<count - 1>(table, first, n_rows, arguments...);
}
} // namespace

template <std::size_t m>
void ShapeTable::evaluate(const double *coefficients, PointVector<m> *values,
                          const unsigned int n_used) const
{
  thread_local std::vector<PointVector<m>> buffer;
  const unsigned int n_terms = std::min(n_used, n_functions);
  if (buffer.size() < n_terms)
    buffer.resize(n_terms);
  PointVector<m> *by_function = buffer.data();
  for (unsigned int i = 0; i < n_terms; ++i)
#pragma GCC unroll 8
    for (std::size_t c = 0; c < m; ++c)
      by_function[i][c] = coefficients[c * n_functions + i];

  multiply_table<rows_at_once<m>>(entries.data(), 0, n_points, n_functions, by_function, n_terms, 1,
                                  [&](const unsigned int q, const Components<m> &sum)
                                  { Components<m>::Map(values[q].data()) = sum; });
}

template <std::size_t m>
void ShapeTable::integrate(const PointVector<m> *values, double *coefficients) const
{
  const std::size_t n = n_functions;
  multiply_table<rows_at_once<m>>(entries.data(), 0, n_functions, 1, values, n_points, n_functions,
                                  [&](const unsigned int i, const Components<m> &sum)
                                  {
#pragma GCC unroll 8
                                    for (std::size_t c = 0; c < m; ++c)
                                      coefficients[c * n + i] += sum[c];
                                  });
}

template void ShapeTable::evaluate<4>(const double *, PointVector<4> *, unsigned int) const;
template void ShapeTable::integrate<4>(const PointVector<4> *, double *) const;
template void ShapeTable::evaluate<5>(const double *, PointVector<5> *, unsigned int) const;
template void ShapeTable::integrate<5>(const PointVector<5> *, double *) const;
} // namespace fulmar::internal
