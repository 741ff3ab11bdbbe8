#pragma once

#include <cstring>

#include "registers.h"

/**
 * Products of a matrix of any precision with vectors of doubles. Eigen does not vectorise them, and
 * a compiler's own loops lose much of their time in the remainders of short columns.
 */
namespace fulmar::internal::mixed
{
constexpr std::size_t widest = register_bytes / sizeof(double);

template <std::size_t lanes, typename Number>
[[gnu::always_inline]] inline Register<double, lanes> load(const Number *entries)
{
  Register<double, lanes> values;
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < lanes; ++lane)
    values[lane] = entries[lane];
  return values;
}

/// y += A x for n columns, in rows `first` to `end`: by full registers, and the rest by narrower.
template <std::size_t n, std::size_t lanes = widest, typename Number>
[[gnu::always_inline]] inline void add_columns(const Number *a, const std::size_t stride,
                                               std::size_t first, const std::size_t end,
                                               const double *__restrict x, double *__restrict y)
{
  for (; first + lanes <= end; first += lanes)
  {
    Register<double, lanes> sum = load<lanes>(y + first);
#pragma GCC unroll 12
    for (std::size_t j = 0; j < n; ++j)
      sum += load<lanes>(a + j * stride + first) * x[j];
    std::memcpy(y + first, &sum, sizeof sum);
  }
  if constexpr (lanes > 1)
    if (first < end)
      add_columns<n, lanes / 2>(a, stride, first, end, x, y);
}

/// y += A^T x, in the same way. The sums of wider registers are folded into the narrower.
template <std::size_t n, std::size_t lanes = widest, typename Number>
[[gnu::always_inline]] inline void add_column_dots(const Number *a, const std::size_t stride,
                                                   std::size_t first, const std::size_t end,
                                                   const double *__restrict x, double *__restrict y,
                                                   const Register<double, lanes> *earlier = nullptr)
{
  Register<double, lanes> sums[n];
#pragma GCC unroll 12
  for (std::size_t j = 0; j < n; ++j)
    sums[j] = earlier == nullptr ? Register<double, lanes>{} : earlier[j];
  for (; first + lanes <= end; first += lanes)
#pragma GCC unroll 12
    for (std::size_t j = 0; j < n; ++j)
      sums[j] += load<lanes>(a + j * stride + first) * load<lanes>(x + first);

  if constexpr (lanes == 1)
  {
#pragma GCC unroll 12
    for (std::size_t j = 0; j < n; ++j)
      y[j] += sums[j][0];
  }
  else
  {
    Register<double, lanes / 2> folded[n];
#pragma GCC unroll 12
    for (std::size_t j = 0; j < n; ++j)
    {
      Register<double, lanes / 2> halves[2];
      std::memcpy(halves, &sums[j], sizeof halves);
      folded[j] = halves[0] + halves[1];
    }
    add_column_dots<n, lanes / 2>(a, stride, first, end, x, y, folded);
  }
}
} // namespace fulmar::internal::mixed
