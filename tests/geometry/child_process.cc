#include "geometry/generation/child_process.h"

#include <fulmar/base/errors.h>

#include <gtest/gtest.h>

#include <csignal>
#include <numeric>

namespace fulmar::internal
{
TEST(ChildProcess, ReturnsMoreThanAPipeHoldsAndChangesNothingHere)
{
  std::vector<double> expected(100000);
  std::iota(expected.begin(), expected.end(), 0.1);
  int n_calls = 0;
  const auto work = [&]
  {
    ++n_calls;
    return expected;
  };
  EXPECT_EQ(in_child_process(work), expected);
  EXPECT_EQ(n_calls, 0);
  EXPECT_TRUE(in_child_process([] { return std::vector<double>(); }).empty());
}

TEST(ChildProcess, ReportsItsFailures)
{
  const auto message_of = [](const std::function<void()> &fail) -> std::string
  {
    try
    {
      in_child_process(
          [&]
          {
            fail();
            return std::vector<double>();
          });
    }
    catch (const ComputationError &error)
    {
      return error.what();
    }
    return "no error";
  };
  EXPECT_EQ(message_of([] { throw ComputationError("Eleven long"); }), "Eleven long");
  EXPECT_EQ(message_of([] { throw 1; }), "A child process ended without a result.");
  EXPECT_EQ(message_of([] { std::raise(SIGKILL); }), "A child process ended without a result.");
}
} // namespace fulmar::internal
