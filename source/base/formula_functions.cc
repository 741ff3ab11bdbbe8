#include "formula_functions.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <variant>

namespace fulmar::internal
{
namespace
{
namespace range = intervals;
using Terms = const Interval *;

struct FormulaFunction
{
  std::string name;
  std::variant<mu::fun_type1, mu::fun_type2, mu::fun_type3, mu::multfun_type> value;
  RangeRule rule;
};

// The standard library's functions are overloaded, so these give each an address.
#define FULMAR_OF_X(formula) +[](const double x) -> double { return formula; }
#define FULMAR_RULE(formula)                                                                       \
  [](Terms a, [[maybe_unused]] const int n) -> Interval { return formula; }
#define FULMAR_MONOTONE(name, formula, rule)                                                       \
  FormulaFunction                                                                                  \
  {                                                                                                \
    name, FULMAR_OF_X(formula), FULMAR_RULE(range::rule(FULMAR_OF_X(formula), *a))                 \
  }
#define FULMAR_SINGULAR(name, formula, ...)                                                        \
  FormulaFunction                                                                                  \
  {                                                                                                \
    name, FULMAR_OF_X(formula),                                                                    \
        FULMAR_RULE(range::singular(FULMAR_OF_X(formula), *a, __VA_ARGS__))                        \
  }

const Interval false_range{0, 0};
const Interval true_range{1, 1};

/// deal.II's conditions are true where they round to a number other than 0.
bool is_true(const double condition)
{
  return std::round(condition) != 0;
}

Interval truth(const Interval &condition)
{
  return range::choose(range::staircase(FULMAR_OF_X(std::round(x)), condition), true_range,
                       false_range);
}

Interval difference(const Interval &a, const Interval &b)
{
  return range::add(a, range::negate(b));
}

Interval is_less(const Interval &a, const Interval &b)
{
  return range::staircase(FULMAR_OF_X(x > 0), difference(b, a));
}

Interval opposite(const Interval &condition)
{
  return range::choose(condition, false_range, true_range);
}

Interval both(const Interval &a, const Interval &b)
{
  return range::multiply(opposite(opposite(a)), opposite(opposite(b)));
}

Interval either(const Interval &a, const Interval &b)
{
  return opposite(both(opposite(a), opposite(b)));
}

Interval minimum(const Interval &a, const Interval &b)
{
  return range::negate(range::maximum(range::negate(a), range::negate(b)));
}

template <typename Value, typename Operation>
Value fold(const Value *values, const int n, const Operation &operation)
{
  return std::accumulate(values + 1, values + n, values[0], operation);
}

const std::vector<FormulaFunction> &formula_functions()
{
  static const std::vector<FormulaFunction> functions = {
      {"-", FULMAR_OF_X(-x), FULMAR_RULE(range::negate(*a))},
      {"+", FULMAR_OF_X(x), FULMAR_RULE(*a)},
      {"|", +[](const double a, const double b) -> double { return is_true(a) || is_true(b); },
       FULMAR_RULE(either(truth(a[0]), truth(a[1])))},
      {"&", +[](const double a, const double b) -> double { return is_true(a) && is_true(b); },
       FULMAR_RULE(both(truth(a[0]), truth(a[1])))},
      {"if",
       +[](const double test, const double a, const double b) { return is_true(test) ? a : b; },
       FULMAR_RULE(range::choose(truth(a[0]), a[1], a[2]))},
      {"abs", FULMAR_OF_X(std::abs(x)), FULMAR_RULE(range::absolute(*a))},
      {"sin", FULMAR_OF_X(std::sin(x)), FULMAR_RULE(range::sine(*a))},
      {"cos", FULMAR_OF_X(std::cos(x)), FULMAR_RULE(range::cosine(*a))},
      {"tan", FULMAR_OF_X(std::tan(x)),
       FULMAR_RULE(range::divide(range::sine(*a), range::cosine(*a)))},
      {"cot", FULMAR_OF_X(1 / std::tan(x)),
       FULMAR_RULE(range::divide(range::cosine(*a), range::sine(*a)))},
      {"csc", FULMAR_OF_X(1 / std::sin(x)), FULMAR_RULE(range::divide({1, 1}, range::sine(*a)))},
      {"sec", FULMAR_OF_X(1 / std::cos(x)), FULMAR_RULE(range::divide({1, 1}, range::cosine(*a)))},
      {"cosh", FULMAR_OF_X(std::cosh(x)),
       FULMAR_RULE(range::exponential(FULMAR_OF_X(std::cosh(x)), range::absolute(*a)))},
      {"atan2", +[](const double y, const double x) { return std::atan2(y, x); },
       FULMAR_RULE(range::polar_angle(a[0], a[1]))},
      {"pow", +[](const double x, const double y) { return std::pow(x, y); },
       FULMAR_RULE(range::power(a[0], a[1]))},
      {"sum", +[](const double *x, const int n) { return fold(x, n, std::plus()); },
       FULMAR_RULE(fold(a, n, range::add))},
      {"avg", +[](const double *x, const int n) { return fold(x, n, std::plus()) / n; },
       FULMAR_RULE(range::multiply(fold(a, n, range::add), {1. / n, 1. / n}))},
      {"min", +[](const double *x, const int n) { return *std::min_element(x, x + n); },
       FULMAR_RULE(fold(a, n, minimum))},
      {"max", +[](const double *x, const int n) { return *std::max_element(x, x + n); },
       FULMAR_RULE(fold(a, n, range::maximum))},
      FULMAR_MONOTONE("exp", std::exp(x), exponential),
      FULMAR_MONOTONE("sinh", std::sinh(x), exponential),
      FULMAR_MONOTONE("tanh", std::tanh(x), sigmoid),
      FULMAR_MONOTONE("atan", std::atan(x), sigmoid),
      FULMAR_MONOTONE("asinh", std::asinh(x), sigmoid),
      FULMAR_MONOTONE("erf", std::erf(x), sigmoid),
      FULMAR_MONOTONE("erfc", std::erfc(x), sigmoid),
      FULMAR_MONOTONE("sign", (x > 0) - (x < 0), staircase),
      FULMAR_MONOTONE("floor", std::floor(x), staircase),
      FULMAR_MONOTONE("ceil", std::ceil(x), staircase),
      FULMAR_MONOTONE("rint", std::floor(x + 0.5), staircase),
      FULMAR_MONOTONE("int", std::round(x), staircase),
      FULMAR_SINGULAR("sqrt", std::sqrt(x), 0),
      FULMAR_SINGULAR("log", std::log(x), 0),
      FULMAR_SINGULAR("ln", std::log(x), 0),
      FULMAR_SINGULAR("log2", std::log2(x), 0),
      FULMAR_SINGULAR("log10", std::log10(x), 0),
      FULMAR_SINGULAR("acosh", std::acosh(x), 1),
      FULMAR_SINGULAR("asin", std::asin(x), -1, 1),
      FULMAR_SINGULAR("acos", std::acos(x), -1, 1),
      FULMAR_SINGULAR("atanh", std::atanh(x), -1, 1)};
  return functions;
}

const std::map<mu::ECmdCode, RangeRule> &operator_rules()
{
  static const std::map<mu::ECmdCode, RangeRule> rules = {
      {mu::cmADD, FULMAR_RULE(range::add(a[0], a[1]))},
      {mu::cmSUB, FULMAR_RULE(difference(a[0], a[1]))},
      {mu::cmMUL, FULMAR_RULE(range::multiply(a[0], a[1]))},
      {mu::cmDIV, FULMAR_RULE(range::divide(a[0], a[1]))},
      {mu::cmPOW, FULMAR_RULE(range::power(a[0], a[1]))},
      {mu::cmLT, FULMAR_RULE(is_less(a[0], a[1]))},
      {mu::cmGT, FULMAR_RULE(is_less(a[1], a[0]))},
      {mu::cmGE, FULMAR_RULE(opposite(is_less(a[0], a[1])))},
      {mu::cmLE, FULMAR_RULE(opposite(is_less(a[1], a[0])))},
      {mu::cmEQ, FULMAR_RULE(opposite(difference(a[0], a[1])))},
      {mu::cmNEQ, FULMAR_RULE(opposite(opposite(difference(a[0], a[1]))))},
      {mu::cmLAND, FULMAR_RULE(both(a[0], a[1]))},
      {mu::cmLOR, FULMAR_RULE(either(a[0], a[1]))},
      {mu::cmENDIF, FULMAR_RULE(range::choose(a[0], a[1], a[2]))}};
  return rules;
}

#undef FULMAR_OF_X
#undef FULMAR_RULE
#undef FULMAR_MONOTONE
#undef FULMAR_SINGULAR
} // namespace

void define_functions(mu::Parser &parser)
{
  parser.ClearFun();
  parser.DefineConst("pi", std::acos(-1.));
  parser.DefineConst("_pi", std::acos(-1.));
  for (const FormulaFunction &function : formula_functions())
    if (const std::string &name = function.name; name == "-" || name == "+")
      parser.DefineInfixOprt(name, std::get<mu::fun_type1>(function.value));
    else if (name == "|" || name == "&")
      parser.DefineOprt(name, std::get<mu::fun_type2>(function.value),
                        name == "|" ? mu::prLOR : mu::prLAND);
    else
      std::visit([&](const auto value) { parser.DefineFun(name, value); }, function.value);
}

RangeRule range_rule(const mu::SToken &token)
{
  if (token.Cmd != mu::cmFUNC)
    return operator_rules().at(token.Cmd);
  const auto is_called = [&](const auto value)
  { return reinterpret_cast<mu::erased_fun_type>(value) == token.Fun.cb._pRawFun; };
  for (const FormulaFunction &function : formula_functions())
    if (std::visit(is_called, function.value))
      return function.rule;
  throw std::logic_error("A formula calls a function that has no rule for its range.");
}
} // namespace fulmar::internal
