#pragma once

#include <fulmar/internal/interval.h>

#include <muParser.h>

#include <optional>

namespace fulmar::internal
{
/// The range of an operation, from those of its arguments.
using RangeRule = Interval (*)(const Interval *arguments, int n_arguments);

/// A step of a formula in reverse Polish notation: a rule, or else a variable, or else a number.
struct RangeStep
{
  RangeRule rule = nullptr;
  int n_arguments = 0;
  std::optional<std::size_t> variable{};
  double number = 0;
};

/// Gives a parser the functions and operators of deal.II's FunctionParser, but for its random ones.
void define_functions(mu::Parser &parser);

/// The rule of one of muparser's own operators, or of a function from define_functions().
RangeRule range_rule(const mu::SToken &token);
} // namespace fulmar::internal
