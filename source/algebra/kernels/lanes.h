#pragma once

#include <boost/align/aligned_allocator.hpp>

#include <algorithm>
#include <cstring>
#include <vector>

#include "registers.h"

namespace fulmar::internal
{
template <typename Number>
constexpr std::size_t n_lanes = register_bytes / sizeof(Number);

template <typename Number>
using Lanes = Register<Number, n_lanes<Number>>;

/// Rows are padded to multiples of this, and a kernel may read so far beyond an array's end.
constexpr unsigned int most_lanes = std::max<std::size_t>(n_lanes<float>, 8);

constexpr unsigned int padded(const unsigned int n)
{
  return (n + most_lanes - 1) / most_lanes * most_lanes;
}

template <typename Number, std::size_t n = n_lanes<Number>, typename Stored>
[[gnu::always_inline]] inline Register<Number, n> load_lanes(const Stored *first)
{
  Register<Number, n> lanes;
  if constexpr (std::is_same_v<Number, Stored>)
    std::memcpy(&lanes, first, sizeof lanes);
  else
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < n; ++lane)
      lanes[lane] = first[lane];
  return lanes;
}

template <typename AnyRegister, typename Number>
[[gnu::always_inline]] inline void store_lanes(const AnyRegister lanes, Number *first)
{
  static_assert(sizeof lanes[0] == sizeof(Number));
  std::memcpy(first, &lanes, sizeof lanes);
}

/// Its first number begins a register, so that loads from padded rows never straddle cache lines.
template <typename Number>
using AlignedNumbers =
    std::vector<Number, boost::alignment::aligned_allocator<Number, register_bytes>>;

/// Some arrays of equal size, which a thread keeps. Another Workspace of the same type has them
/// too.
template <typename Number>
class Workspace
{
public:
  explicit Workspace(const std::size_t size) : size(padded(size) + most_lanes)
  {
    constexpr std::size_t n_arrays = 3;
    thread_local AlignedNumbers<Number> storage;
    if (storage.size() < n_arrays * this->size)
      storage.resize(n_arrays * this->size);
    first = storage.data();
  }

  Number *operator[](const std::size_t index) const { return first + index * size; }

private:
  std::size_t size;
  Number *first;
};
} // namespace fulmar::internal
