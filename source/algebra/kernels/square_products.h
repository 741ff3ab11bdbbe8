#pragma once

#include <array>

#include "lanes.h"

namespace fulmar::internal
{
/// Square matrices are read in strips of so many columns.
constexpr std::size_t strip_width = 4;

template <typename Number>
using Strip = std::array<Lanes<Number>, strip_width>;

/// The sum of the lanes of each of four registers.
template <typename Number>
[[gnu::always_inline]] inline Register<Number, 4> sums_of_four(const Register<Number, 4> *fours)
{
  using Four = Register<Number, 4>;
  const auto pair_sums = [](const Four &a, const Four &b) -> Four
  { return __builtin_shufflevector(a, b, 0, 2, 4, 6) + __builtin_shufflevector(a, b, 1, 3, 5, 7); };
  return pair_sums(pair_sums(fours[0], fours[1]), pair_sums(fours[2], fours[3]));
}

/// The sum of a register's parts of four lanes.
template <typename Number, std::size_t lanes>
[[gnu::always_inline]] inline Register<Number, 4> folded(const Register<Number, lanes> &v)
{
  if constexpr (lanes == 16)
    return folded<Number, 8>(__builtin_shufflevector(v, v, 0, 1, 2, 3, 4, 5, 6, 7) +
                             __builtin_shufflevector(v, v, 8, 9, 10, 11, 12, 13, 14, 15));
  else if constexpr (lanes == 8)
    return __builtin_shufflevector(v, v, 0, 1, 2, 3) + __builtin_shufflevector(v, v, 4, 5, 6, 7);
  else
  {
    Register<Number, 4> four{};
    std::memcpy(&four, &v, sizeof v);
    return four;
  }
}

template <typename Number>
[[gnu::always_inline]] inline Register<Number, strip_width> lane_sums(const Strip<Number> &strip)
{
  Register<Number, strip_width> fours[strip_width];
#pragma GCC unroll 4
  for (std::size_t k = 0; k < strip_width; ++k)
    fours[k] = folded<Number, n_lanes<Number>>(strip[k]);
  return sums_of_four<Number>(fours);
}

/**
 * y += A x or A^T x. `read(i, j)` gives the Strip from row i and column j on, and is finite beyond
 * the matrix's edges. Both vectors are padded, x with zeros.
 */
template <typename Number, typename Read>
[[gnu::always_inline]] inline void
add_square_product(const std::size_t size, const Read &read, const bool transposed,
                   const Number *__restrict x, Number *__restrict y)
{
  for (std::size_t j = 0; j < size; j += strip_width)
    if (transposed)
    {
      Strip<Number> sums{};
      for (std::size_t i = 0; i < size; i += n_lanes<Number>)
      {
        const Strip<Number> strip = read(i, j);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < strip_width; ++k)
          sums[k] += strip[k] * load_lanes<Number>(x + i);
      }
      Register<Number, strip_width> total;
      std::memcpy(&total, y + j, sizeof total);
      total += lane_sums<Number>(sums);
      std::memcpy(y + j, &total, sizeof total);
    }
    else if (x[j] != 0 || x[j + 1] != 0 || x[j + 2] != 0 || x[j + 3] != 0)
      for (std::size_t i = 0; i < size; i += n_lanes<Number>)
      {
        const Strip<Number> strip = read(i, j);
        Lanes<Number> sum = load_lanes<Number>(y + i);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < strip_width; ++k)
          sum += strip[k] * x[j + k];
        store_lanes(sum, y + i);
      }
}
} // namespace fulmar::internal
