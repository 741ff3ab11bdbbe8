#pragma once

#include <algorithm>
#include <cstring>
#include <utility>

#include "registers.h"

namespace fulmar::internal
{
/**
 * C = A B or C += A B, straight from the operands. For blocks of up to some hundred rows this is
 * two to four times faster than Eigen, which packs them first and is slow in the remainders.
 */
template <typename Number>
struct SmallProduct
{
  void run(const std::size_t n_rows) const
  {
    run_in_lanes<register_bytes / sizeof(Number)>(n_rows);
  }

  const Number *a;
  std::size_t a_stride;

  /// With the distances between its rows, and between its columns.
  const Number *b;
  std::size_t b_row_step;
  std::size_t b_column_step;

  Number *c;
  std::size_t c_stride;

  std::size_t n_terms;
  std::size_t n_columns;
  bool adds;

private:
  static constexpr std::size_t tallest = n_registers == 32 ? 4 : 3;

  /// The sums of a tile take three quarters of the registers at most.
  static constexpr std::size_t widest(const std::size_t tall)
  {
    return std::min<std::size_t>(3 * n_registers / 4 / tall, 6);
  }

  template <std::size_t lanes>
  void run_in_lanes(const std::size_t n_rows) const
  {
    if constexpr (lanes > 1)
      if (n_rows < lanes)
        return run_in_lanes<lanes / 2>(n_rows);

    // Narrower registers are for fewer rows than two of them hold.
    constexpr std::size_t most = lanes * sizeof(Number) == register_bytes ? tallest : 2;
    for (std::size_t first = 0; first < n_rows;)
    {
      // The last strip must keep more than one register of rows.
      const std::size_t rest = n_rows - first;
      const std::size_t height = rest <= most * lanes         ? rest
                                 : rest <= (most + 1) * lanes ? (most - 1) * lanes
                                                              : most * lanes;
      run_strip<lanes, most>(first, height);
      first += height;
    }
  }

  template <std::size_t lanes, std::size_t tall>
  void run_strip(const std::size_t first_row, const std::size_t height) const
  {
    if constexpr (tall > 1)
      if (height <= (tall - 1) * lanes)
        return run_strip<lanes, tall - 1>(first_row, height);
    run_tiles<lanes, tall, widest(tall)>(first_row, height, 0);
  }

  /// A tile of one column is slow, so the one before it gives it another.
  template <std::size_t lanes, std::size_t tall, std::size_t wide>
  void run_tiles(const std::size_t first_row, const std::size_t height, std::size_t column) const
  {
    for (; column + wide <= n_columns && (wide <= 2 || column + wide + 1 != n_columns);
         column += wide)
      run_tile<lanes, tall, wide>(first_row, height, column);
    if constexpr (wide > 1)
      if (column < n_columns)
        run_tiles<lanes, tall, wide - 1>(first_row, height, column);
  }

  /// The last register ends with the strip. Rows that it shares get the same value twice.
  template <std::size_t lanes, std::size_t tall, std::size_t wide>
  void run_tile(const std::size_t first_row, const std::size_t height,
                const std::size_t column) const
  {
    using Sum = Register<Number, lanes>;
    const auto row = [&](const std::size_t r) { return r + 1 < tall ? r * lanes : height - lanes; };
    Number *const target = c + column * c_stride + first_row;
    const std::size_t target_stride = c_stride;
    Sum sums[wide][tall];
#pragma GCC unroll 24
    for (std::size_t k = 0; k < wide * tall; ++k)
    {
      Sum value{};
      if (adds)
        std::memcpy(&value, target + k / tall * target_stride + row(k % tall), sizeof value);
      sums[k / tall][k % tall] = value;
    }

    const Number *left = a + first_row;
    const Number *right = b + column * b_column_step;
    for (std::size_t term = 0; term < n_terms; ++term, left += a_stride, right += b_row_step)
    {
#pragma GCC unroll 24
      for (std::size_t k = 0; k < wide * tall; ++k)
      {
        Sum value;
        std::memcpy(&value, left + row(k % tall), sizeof value);
        sums[k / tall][k % tall] += value * right[k / tall * b_column_step];
      }
    }

#pragma GCC unroll 24
    for (std::size_t k = 0; k < wide * tall; ++k)
    {
      const Sum value = sums[k / tall][k % tall];
      std::memcpy(target + k / tall * target_stride + row(k % tall), &value, sizeof value);
    }
  }
};
} // namespace fulmar::internal
