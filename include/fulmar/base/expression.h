#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace fulmar::internal
{
/// A user's formula, in muparser's syntax. Several threads may evaluate it.
class Expression
{
public:
  using Constants = std::map<std::string, double>;

  /// `parameter` names the formula in messages. Throws InputError.
  Expression(const std::string &parameter, const std::string &text,
             const std::vector<std::string> &variables, const Constants &constants = {});

  /// Takes a value for each variable.
  double operator()(const double *values) const;

private:
  struct Parser;
  std::shared_ptr<Parser> parser;
};
} // namespace fulmar::internal
