#pragma once

#include <fulmar/base/small_arrays.h>

#include <random>
#include <string>

namespace fulmar::tests
{
/// Seeded numbers, alike in every standard library, which the standard's distributions are not.
class RandomNumbers
{
public:
  explicit RandomNumbers(const std::string &seed = "")
  {
    std::seed_seq sequence(seed.begin(), seed.end());
    generator.seed(sequence);
  }

  double between(const double low, const double high)
  {
    return low + (high - low) * generator() / (std::mt19937::max() + 1.);
  }

  /// Between -1 and 1.
  double operator()() { return between(-1, 1); }

  unsigned int below(const unsigned int end) { return generator() % end; }

  template <std::size_t m>
  PointVector<m> values()
  {
    PointVector<m> result;
    for (double &value : result)
      value = (*this)();
    return result;
  }

private:
  std::mt19937 generator;
};
} // namespace fulmar::tests
