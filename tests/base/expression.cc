#include "base/expression.h"

#include <fulmar/base/errors.h>

#include <deal.II/base/function_parser.h>

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/random_numbers.h"

namespace fulmar::internal
{
namespace
{
std::string random_formula(tests::RandomNumbers &random, const unsigned int depth)
{
  const auto one_of = [&](const std::vector<std::string> &texts)
  { return texts[random.below(texts.size())]; };
  if (depth == 0)
    return one_of({"x", "y", "x", "y", "0.3", "2", "1.7"});
  const std::array<std::string, 3> terms = {{random_formula(random, depth - 1),
                                             random_formula(random, random.below(depth)),
                                             random_formula(random, random.below(depth))}};
  const std::string unary =
      one_of({"sin",   "cos",  "tan",  "cot", "csc",  "sec",   "asin",  "acos", "atan", "sinh",
              "cosh",  "tanh", "exp",  "log", "ln",   "log10", "log2",  "sqrt", "abs",  "sign",
              "floor", "ceil", "rint", "int", "erfc", "asinh", "acosh", "sin ", "-"});
  const std::string sign =
      one_of({"+", "-", "*", "/", "^", "<", ">", "<=", ">=", "==", "!=", " & ", " | "});
  const std::string binary = one_of({"min", "max", "pow", "atan2", "sum", "avg"});
  const std::string choice = one_of({"if(" + terms[0] + "," + terms[1] + "," + terms[2] + ")",
                                     "(" + terms[0] + "?" + terms[1] + ":" + terms[2] + ")"});
  return one_of({"(" + unary + "(" + terms[0] + "))", "(" + terms[0] + sign + terms[1] + ")",
                 "(" + terms[0] + sign + terms[1] + ")",
                 binary + "(" + terms[0] + "," + terms[1] + ")", choice});
}

Roughness roughness_of(const char *text, const double first, const double last)
{
  const std::array ranges = {Interval{first, last}, Interval::unknown()};
  return Expression("P", text, {"x", "p"}).range(ranges.data()).roughness;
}
} // namespace

TEST(Expression, HasTheConditionsOfDealII)
{
  const double x = 0.3;
  for (const auto &[text, value] : {std::pair("if(x, 1, 2)", 2.),
                                    {"if(0.7, 1, 2)", 1},
                                    {"x | 0.2", 0},
                                    {"x < 1 & x > 0 | 0", 1},
                                    {"x<1&&abs(x)>0||-x>1", 1},
                                    {"int(-1.5) + int(x)", -2},
                                    {"sin (x) * csc(x) + erf(0)", 1},
                                    {"-x^2 + 2^3^2", 512 - 0.09}})
    EXPECT_DOUBLE_EQ(Expression("P", text, {"x"})(&x), value) << text;
}

TEST(Expression, AgreesWithDealIIAndStaysInItsRangeOnRandomFormulas)
{
  tests::RandomNumbers random;
  unsigned int n_compared = 0;
  for (unsigned int trial = 0; trial < 600; ++trial)
  {
    const std::string text = random_formula(random, 1 + trial % 2);
    const Expression formula("P", text, {"x", "y"});
    dealii::FunctionParser<2> peer;
    peer.initialize("x,y", text, {});

    dealii::Point<2> point(random.below(4001) / 1e3 - 2.0003, random.below(4001) / 1e3 - 2.0007);
    const double value = formula(&point[0]);
    // deal.II's conditions are undefined for what is not a small number.
    if (!std::isfinite(value) || std::abs(value - peer.value(point)) > 1e-9 * (1 + std::abs(value)))
    {
      EXPECT_TRUE(trial % 2 == 1 || !std::isfinite(peer.value(point))) << text;
      continue;
    }
    ++n_compared;
    const double reach = std::pow(0.3, random.below(6));
    const std::array ranges = {Interval{point[0] - reach, point[0] + reach / 2},
                               Interval{point[1] - reach / 3, point[1] + reach}};
    const Interval range = formula.range(ranges.data());
    const double slack = 1e-12 * (1 + std::abs(value));
    EXPECT_TRUE(range.lower - slack <= value && value <= range.upper + slack)
        << text << " at " << point << " within " << reach;
  }
  EXPECT_GT(n_compared, 480u);
}

TEST(Expression, IsRoughJustWhereItHasAFeature)
{
  for (const char *text : {"x > 0.3 ? p : 0", "(x - 0.3)^2 < 1e-14", "max(x, 0.3) * p",
                           "if(abs(x - 0.3) < 1e-9 & x > 0, p, 1)", "floor(x + 0.7)"})
  {
    EXPECT_TRUE(roughness_of(text, 0, 1).is_broken) << text;
    EXPECT_FALSE(roughness_of(text, 0.31, 1).needs_division()) << text;
    EXPECT_FALSE(roughness_of(text, 0, 1).jumps_with_unknowns) << text;
  }
  for (const char *text :
       {"p * exp(-1e8 * (x - 0.3)^2)", "tanh(1e5 * (x - 0.3))", "1 / (1e-9 + (x - 0.3)^2)"})
  {
    EXPECT_TRUE(roughness_of(text, 0, 1).is_steep) << text;
    EXPECT_FALSE(roughness_of(text, 0.9, 1).needs_division()) << text;
  }
  EXPECT_FALSE(roughness_of("abs(p) * x^3 / p + exp(p)", 0, 1).needs_division());
  EXPECT_TRUE(roughness_of("x > 0.5 && p > 1", 0, 1).jumps_with_unknowns);
  EXPECT_TRUE(roughness_of("x > 0.5 && p > 1", 0, 1).is_broken);
  EXPECT_FALSE(roughness_of("x > 0.5 && p > 1", 0, 0.4).jumps_with_unknowns);
}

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
      const Expression formula("P", text, {"x"});
      const Interval all;
      formula(&x);
      formula.range(&all);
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
