#include <fulmar/algebra/shape_table.h>

#include <Eigen/Core>

namespace fulmar::internal
{
namespace
{
template <std::size_t m>
using Components = Eigen::Array<double, m, 1>;

/**
 * Calls store(r, sum_k T[r * row_stride + k * sum_stride] * load(k)) for every row r. The
 * components fill a vector register, and four rows at a time hide the additions' latency.
 */
template <std::size_t m, typename Load, typename Store>
void multiply_components(const double *table, const unsigned int n_rows,
                         const std::size_t row_stride, const unsigned int n_terms,
                         const std::size_t sum_stride, const Load &load, const Store &store)
{
  for (unsigned int first = 0; first < n_rows; first += 4)
  {
    const unsigned int last = std::min(first + 3, n_rows - 1);
    const double *row_a = table + first * row_stride;
    const double *row_b = table + std::min(first + 1, last) * row_stride;
    const double *row_c = table + std::min(first + 2, last) * row_stride;
    const double *row_d = table + last * row_stride;
    Components<m> a = Components<m>::Zero();
    Components<m> b = a;
    Components<m> c = a;
    Components<m> d = a;
    for (unsigned int k = 0; k < n_terms; ++k)
    {
      const Components<m> term = load(k);
      a += row_a[k * sum_stride] * term;
      b += row_b[k * sum_stride] * term;
      c += row_c[k * sum_stride] * term;
      d += row_d[k * sum_stride] * term;
    }
    store(first, a);
    if (first + 1 <= last)
      store(first + 1, b);
    if (first + 2 <= last)
      store(first + 2, c);
    if (first + 3 <= last)
      store(first + 3, d);
  }
}
} // namespace

template <std::size_t m>
void ShapeTable::evaluate(const double *coefficients, PointVector<m> *values) const
{
  thread_local std::vector<PointVector<m>> buffer;
  if (buffer.size() < n_functions)
    buffer.resize(n_functions);
  PointVector<m> *by_function = buffer.data();
  for (unsigned int i = 0; i < n_functions; ++i)
    for (std::size_t c = 0; c < m; ++c)
      by_function[i][c] = coefficients[c * n_functions + i];

  multiply_components<m>(
      entries.data(), n_points, n_functions, n_functions, 1,
      [&](const unsigned int i) { return Components<m>::Map(by_function[i].data()); },
      [&](const unsigned int q, const Components<m> &sum)
      { Components<m>::Map(values[q].data()) = sum; });
}

template <std::size_t m>
void ShapeTable::integrate(const PointVector<m> *values, double *coefficients) const
{
  multiply_components<m>(
      entries.data(), n_functions, 1, n_points, n_functions,
      [&](const unsigned int q) { return Components<m>::Map(values[q].data()); },
      [&](const unsigned int i, const Components<m> &sum)
      {
        for (std::size_t c = 0; c < m; ++c)
          coefficients[c * n_functions + i] += sum[c];
      });
}

template void ShapeTable::evaluate<4>(const double *, PointVector<4> *) const;
template void ShapeTable::integrate<4>(const PointVector<4> *, double *) const;
} // namespace fulmar::internal
