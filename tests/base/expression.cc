#include <fulmar/base/errors.h>
#include <fulmar/base/expression.h>

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/random_numbers.h"

namespace fulmar::internal
{
TEST(Expression, ComputesWhatIsWritten)
{
  const std::array<double, 2> point = {{0.3, -2}};
  const auto value = [&](const char *text) {
    return Expression("P", text, {"x", "y"}, {{"c", 7}})(point.data());
  };
  EXPECT_DOUBLE_EQ(value("c * exp(-25*x^2) + y"), 7 * std::exp(-25 * 0.09) - 2);
  EXPECT_DOUBLE_EQ(value("log(x) * sin(pi / 2)"), std::log(0.3));
  EXPECT_EQ(value("x <= 0.3 && y == -2 ? 1 : 5"), 1);
  EXPECT_EQ(value("if(x > 1, 1, pow(y, 3))"), -8);
}

TEST(Expression, NamesItsParameterAndTheFault)
{
  for (const auto &[text, advice] : {std::pair("1 + z", "may use x"),
                                     {"0,5 * x", "decimals with a point"},
                                     {"x = 2", "without '='"},
                                     {"(x", "parenthesis"}})
    try
    {
      const Expression formula("Geometry/Floor", text, {"x"});
      ADD_FAILURE() << text << " was accepted.";
    }
    catch (const InputError &error)
    {
      EXPECT_EQ(std::string(error.what()).find("Geometry/Floor"), 0u);
      EXPECT_NE(std::string(error.what()).find(advice), std::string::npos) << error.what();
    }
}

TEST(Expression, OfRandomSignsIsEvaluatedOrRefused)
{
  tests::RandomNumbers random;
  const std::string signs = "x1.e+-*/^()?:,=<\" ";
  unsigned int n_refused = 0;
  constexpr unsigned int n_texts = 2000;
  for (unsigned int trial = 0; trial < n_texts; ++trial)
  {
    std::string text(1 + random.below(6), ' ');
    for (char &sign : text)
      sign = signs[random.below(signs.size())];
    try
    {
      const double x = 2;
      Expression("P", text, {"x"})(&x);
    }
    catch (const InputError &)
    {
      ++n_refused;
    }
  }
  EXPECT_GT(n_refused, n_texts / 2);
  EXPECT_LT(n_refused, n_texts);
}
} // namespace fulmar::internal
