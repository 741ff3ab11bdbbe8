#pragma once

#include <fulmar/base/small_arrays.h>

#include "large_array.h"
#include "split_numbers.h"

namespace fulmar::internal
{
/// A view of m x m matrices at some points. Each entry has a row over the points.
template <std::size_t m>
struct PointMatrices
{
  [[gnu::always_inline]] void set(const unsigned int point, const PointMatrix<m> &matrix)
  {
#pragma GCC unroll 25
    for (std::size_t k = 0; k < m * m; ++k)
      numbers.set(k * n_points + point, matrix[k / m][k % m]);
  }

  template <typename Number>
  Number entry(const std::size_t point, const std::size_t row, const std::size_t column) const
  {
    return numbers.get<Number>((row * m + column) * n_points + point);
  }

  PointMatrix<m> operator[](const unsigned int point) const
  {
    PointMatrix<m> matrix;
    for (std::size_t k = 0; k < m * m; ++k)
      matrix[k / m][k % m] = entry<double>(point, k / m, k % m);
    return matrix;
  }

  /**
   * result = C v or C^T v at each point, plus the result's old values times `kept`, which is 0, 1
   * or -1. Both have a padded row for each component, and may be the same array.
   */
  template <int kept = 0, typename Number>
  [[gnu::always_inline]] void multiply(const bool transposed, const Number *v, Number *result) const
  {
    const std::size_t width = padded(n_points);
    const std::size_t row_step = transposed ? n_points : m * n_points;
    const std::size_t column_step = transposed ? m * n_points : n_points;
    const SplitNumbers entries = numbers;
    for (std::size_t q = 0, end = n_points; q < end; q += n_lanes<Number>)
    {
      Lanes<Number> factors[m];
#pragma GCC unroll 8
      for (std::size_t b = 0; b < m; ++b)
        factors[b] = load_lanes<Number>(v + b * width + q);
      for (std::size_t a = 0; a < m; ++a)
      {
        Lanes<Number> sum{};
        if constexpr (kept != 0)
          sum = Number{kept} * load_lanes<Number>(result + a * width + q);
#pragma GCC unroll 8
        for (std::size_t b = 0; b < m; ++b)
          sum += entries.lanes<Number>(a * row_step + b * column_step + q) * factors[b];
        store_lanes(sum, result + a * width + q);
      }
    }
  }

  void prefetch() const
  {
    internal::prefetch(numbers.leading, m * m * n_points);
  }

  SplitNumbers numbers;
  unsigned int n_points;
};

/// Room for the matrices at many points. They are undefined until written.
template <std::size_t m>
class PointMatrixArray
{
public:
  explicit PointMatrixArray(const std::size_t n_points)
      : leading(m * m * n_points + most_lanes), trailing(m * m * n_points + most_lanes)
  {
  }

  PointMatrices<m> view(const std::size_t first_point, const unsigned int n_points) const
  {
    return {{&leading[m * m * first_point], &trailing[m * m * first_point]}, n_points};
  }

private:
  LargeArray<float> leading;
  LargeArray<float> trailing;
};
} // namespace fulmar::internal
