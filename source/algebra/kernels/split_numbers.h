#pragma once

#include "lanes.h"

namespace fulmar::internal
{
/**
 * Doubles, each stored as the sum of two floats. Work in single precision reads only the leading
 * ones, which are half the bytes, and work in double precision gets 48 bits.
 */
struct SplitNumbers
{
  void set(const std::size_t index, const double value)
  {
    const float rounded = value;
    leading[index] = rounded;
    trailing[index] = value - rounded;
  }

  template <typename Number = double>
  Number get(const std::size_t index) const
  {
    if constexpr (std::is_same_v<Number, float>)
      return leading[index];
    else
      return double{leading[index]} + trailing[index];
  }

  template <typename Number>
  [[gnu::always_inline]] Lanes<Number> lanes(const std::size_t index) const
  {
    if constexpr (std::is_same_v<Number, float>)
      return load_lanes<float>(leading + index);
    else
      return load_lanes<double>(leading + index) + load_lanes<double>(trailing + index);
  }

  float *leading = nullptr;
  float *trailing = nullptr;
};
} // namespace fulmar::internal
