#pragma once

#include <fulmar/internal/interval.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace fulmar::internal
{
/// A user's formula, in the syntax of deal.II's FunctionParser. Several threads may evaluate it.
class Expression
{
public:
  using Constants = std::map<std::string, double>;

  /// `parameter` names the formula in messages. Throws InputError.
  Expression(const std::string &parameter, const std::string &text,
             const std::vector<std::string> &variables, const Constants &constants = {});

  /// Takes a value for each variable.
  double operator()(const double *values) const;

  /// Takes a range for each variable. The result holds all values that the formula has there.
  Interval range(const Interval *ranges) const;

private:
  struct Parser;
  std::shared_ptr<Parser> parser;
};
} // namespace fulmar::internal
