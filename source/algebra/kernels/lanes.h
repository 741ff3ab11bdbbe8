#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#include "registers.h"

namespace fulmar::internal
{
/// The rows of a cell's tables are short, so wider registers than 32 bytes would stay half empty.
template <typename Number>
constexpr std::size_t n_lanes = std::min<std::size_t>(register_bytes, 32) / sizeof(Number);

template <typename Number>
using Lanes = Register<Number, n_lanes<Number>>;

/// Rows are padded to multiples of this, and a kernel may read so far beyond an array's end.
constexpr unsigned int most_lanes = 8;

constexpr unsigned int padded(const unsigned int n)
{
  return (n + most_lanes - 1) / most_lanes * most_lanes;
}

template <typename Number, typename Stored>
[[gnu::always_inline]] inline Lanes<Number> load_lanes(const Stored *first)
{
  Lanes<Number> lanes;
  if constexpr (std::is_same_v<Number, Stored>)
    std::memcpy(&lanes, first, sizeof lanes);
  else
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < n_lanes<Number>; ++lane)
      lanes[lane] = first[lane];
  return lanes;
}

template <typename Number>
[[gnu::always_inline]] inline void store_lanes(const Lanes<Number> lanes, Number *first)
{
  std::memcpy(first, &lanes, sizeof lanes);
}

/// Some arrays of equal size, which a thread keeps. Another Workspace of the same type has them
/// too.
template <typename Number>
class Workspace
{
public:
  explicit Workspace(const std::size_t size) : size(padded(size) + most_lanes)
  {
    constexpr std::size_t n_arrays = 3;
    thread_local std::vector<Lanes<Number>> storage;
    if (const std::size_t needed = n_arrays * this->size / n_lanes<Number>; storage.size() < needed)
      storage.resize(needed);
    first = reinterpret_cast<Number *>(storage.data());
  }

  Number *operator[](const std::size_t index) const { return first + index * size; }

private:
  std::size_t size;
  Number *first;
};
} // namespace fulmar::internal
