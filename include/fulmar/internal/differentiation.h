#pragma once

#include <fulmar/base/small_arrays.h>

#include <Sacado_Fad_SFad.hpp>

namespace fulmar::internal
{
/// A number with n derivatives.
template <int n>
using Dual = Sacado::Fad::SFad<double, n>;

/// `values` as the independent variables first, first + 1, ...
template <int n, std::size_t m>
PointVector<m, Dual<n>> variables(const PointVector<m> &values, const int first = 0)
{
  PointVector<m, Dual<n>> result;
  for (std::size_t c = 0; c < m; ++c)
    result[c] = Dual<n>(n, first + c, values[c]);
  return result;
}

template <typename Number, std::size_t m>
PointVector<m, Number> constants(const PointVector<m> &values)
{
  PointVector<m, Number> result;
  for (std::size_t c = 0; c < m; ++c)
    result[c] = Number(values[c]);
  return result;
}

/// The derivatives of f by the variables first, first + 1, ...
template <typename Number, std::size_t m>
PointMatrix<m> derivatives(const PointVector<m, Number> &f, const int first = 0)
{
  PointMatrix<m> result;
  for (std::size_t row = 0; row < m; ++row)
    for (std::size_t column = 0; column < m; ++column)
      result[row][column] = f[row].dx(first + column);
  return result;
}
} // namespace fulmar::internal
