#include "expression.h"

#include <fulmar/base/errors.h>

#include <cmath>
#include <mutex>
#include <regex>

#include "formula_functions.h"

namespace fulmar::internal
{
namespace
{
constexpr std::size_t longest_expression = 4000;

/// muparser would assign to a variable, where a user means to compare.
bool has_assignment(const std::string &text)
{
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1))
    if (text[at + 1] == '=')
      ++at;
    else if (at == 0 || std::string("<>!").find(text[at - 1]) == std::string::npos)
      return true;
  return false;
}

/// muparser takes no space after a function's name, and would read `&&abs` as `&` and `&abs`.
std::string with_muparser_spacing(const std::string &text)
{
  static const std::regex spaced_call(R"((\w)\s+\()");
  static const std::regex logical_operator(R"(&&|\|\|)");
  return std::regex_replace(std::regex_replace(text, spaced_call, "$1("), logical_operator, " $& ");
}

/// Both branches of `? :` are evaluated, and its end chooses between them.
std::vector<RangeStep> range_steps(const mu::Parser &parser, const double *variables)
{
  std::vector<RangeStep> steps;
  for (const mu::SToken *token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token)
    if (token->Cmd == mu::cmVAL)
      steps.push_back({nullptr, 0, std::nullopt, token->Val.data2});
    else if (token->Cmd == mu::cmVAR)
      steps.push_back({nullptr, 0, token->Val.ptr - variables});
    else if (token->Cmd == mu::cmFUNC)
      steps.push_back({range_rule(*token), std::abs(token->Fun.argc)});
    else if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE)
      steps.push_back({range_rule(*token), token->Cmd == mu::cmENDIF ? 3 : 2});
  return steps;
}

/// muparser lets a few malformed texts through, such as a comma between `?` and `:`.
bool has_one_result(const std::vector<RangeStep> &steps)
{
  int depth = 0;
  for (const RangeStep &step : steps)
    if (depth += 1 - step.n_arguments; depth < 1 || (step.rule && step.n_arguments == 0))
      return false;
  return depth == 1;
}
} // namespace

struct Expression::Parser
{
  mu::Parser muparser;
  std::vector<double> variables;
  std::vector<RangeStep> steps;
  std::mutex mutex;
};

Expression::Expression(const std::string &parameter, const std::string &text,
                       const std::vector<std::string> &variables, const Constants &constants)
    : parser(std::make_shared<Parser>())
{
  const auto refuse = [&](const std::string &cause)
  { throw InputError(parameter + " cannot be '" + text.substr(0, 200) + "'. " + cause); };
  if (text.size() > longest_expression)
    refuse("A formula may have at most " + std::to_string(longest_expression) + " characters.");
  if (has_assignment(text))
    refuse("Give only the formula, without '='. Write == to compare.");

  std::string names;
  parser->variables.resize(variables.size());
  mu::Parser &muparser = parser->muparser;
  try
  {
    define_functions(muparser);
    for (std::size_t k = 0; k < variables.size(); ++k)
    {
      muparser.DefineVar(variables[k], &parser->variables[k]);
      names += variables[k] + ", ";
    }
    for (const auto &[name, value] : constants)
    {
      muparser.DefineConst(name, value);
      names += name + ", ";
    }
    // The optimiser would merge steps, and it takes `0.5 && 1` for false.
    muparser.EnableOptimizer(false);
    muparser.SetExpr(with_muparser_spacing(text));
    muparser.Eval();
    parser->steps = range_steps(muparser, parser->variables.data());
  }
  catch (const mu::ParserError &error)
  {
    std::string cause = error.GetMsg();
    cause.erase(cause.find_last_not_of(". ") + 1);
    refuse(cause + ". The formula may use " + names + "and pi.");
  }
  if (muparser.GetNumResults() != 1 || !has_one_result(parser->steps))
    refuse("A comma makes it several formulas. Write decimals with a point.");
}

double Expression::operator()(const double *values) const
{
  const std::lock_guard<std::mutex> lock(parser->mutex);
  std::copy_n(values, parser->variables.size(), parser->variables.begin());
  return parser->muparser.Eval();
}

Interval Expression::range(const Interval *ranges) const
{
  thread_local std::vector<Interval> stack;
  stack.clear();
  for (const RangeStep &step : parser->steps)
  {
    const std::size_t first = stack.size() - step.n_arguments;
    const Interval result = step.rule       ? step.rule(&stack[first], step.n_arguments)
                            : step.variable ? ranges[*step.variable]
                                            : Interval{step.number, step.number};
    stack.resize(first);
    stack.push_back(result);
  }
  return stack[0];
}
} // namespace fulmar::internal
