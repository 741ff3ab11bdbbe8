#pragma once

#include <array>
#include <cstddef>

namespace fulmar
{
/// The m components of a field at one point.
template <std::size_t m, typename Number = double>
using PointVector = std::array<Number, m>;

/// A linear map between such values, by rows.
template <std::size_t m>
using PointMatrix = std::array<PointVector<m>, m>;
} // namespace fulmar

namespace fulmar::internal
{
/// Those of mass, momentum and energy.
template <int dim>
constexpr int n_equations = dim + 2;

template <std::size_t m>
double dot(const PointVector<m> &a, const PointVector<m> &b)
{
  double sum = 0;
#pragma GCC unroll 8
  for (std::size_t c = 0; c < m; ++c)
    sum += a[c] * b[c];
  return sum;
}

/// a += factor b
template <std::size_t m>
void add(PointVector<m> &a, const double factor, const PointVector<m> &b)
{
#pragma GCC unroll 8
  for (std::size_t c = 0; c < m; ++c)
    a[c] += factor * b[c];
}

template <std::size_t m>
void add(PointMatrix<m> &a, const double factor, const PointMatrix<m> &b)
{
  for (std::size_t row = 0; row < m; ++row)
    add(a[row], factor, b[row]);
}

template <std::size_t m>
PointVector<m> scaled(const double factor, PointVector<m> a)
{
#pragma GCC unroll 8
  for (std::size_t c = 0; c < m; ++c)
    a[c] *= factor;
  return a;
}

template <std::size_t m>
PointMatrix<m> scaled(const double factor, PointMatrix<m> a)
{
#pragma GCC unroll 8
  for (std::size_t row = 0; row < m; ++row)
    a[row] = scaled(factor, a[row]);
  return a;
}

template <std::size_t m>
PointVector<m> product(const PointMatrix<m> &matrix, const PointVector<m> &vector)
{
  PointVector<m> result;
#pragma GCC unroll 8
  for (std::size_t c = 0; c < m; ++c)
    result[c] = dot(matrix[c], vector);
  return result;
}

template <std::size_t m>
PointVector<m> transposed_product(const PointMatrix<m> &matrix, const PointVector<m> &vector)
{
  PointVector<m> result{};
#pragma GCC unroll 8
  for (std::size_t c = 0; c < m; ++c)
    add(result, vector[c], matrix[c]);
  return result;
}
} // namespace fulmar::internal
