#pragma once

#include <gtest/gtest.h>

#include <cmath>

namespace fulmar::tests
{
/// Whether two arrays or vectors differ by at most a tolerance in each entry. NaN never does.
template <typename Actual, typename Expected>
testing::AssertionResult are_close(const Actual &actual, const Expected &expected,
                                   const double tolerance)
{
  const auto size = actual.end() - actual.begin();
  if (size != expected.end() - expected.begin())
    return testing::AssertionFailure() << "the sizes differ";
  for (auto i = 0; i < size; ++i)
    if (const double difference = actual.begin()[i] - expected.begin()[i];
        !(std::abs(difference) <= tolerance))
      return testing::AssertionFailure()
             << "entry " << i << " is " << actual.begin()[i] << ", which misses "
             << expected.begin()[i] << " by " << difference;
  return testing::AssertionSuccess();
}
} // namespace fulmar::tests
