#include <fulmar/base/errors.h>
#include <fulmar/base/expression.h>

#include <muParser.h>

#include <cmath>
#include <mutex>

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

/// Those that deal.II's FunctionParser adds, so that users' formulas carry over.
void define_functions(mu::Parser &parser)
{
  parser.DefineConst("pi", std::acos(-1.));
  parser.DefineConst("_pi", std::acos(-1.));
  parser.DefineFun(
      "log", +[](const double x) { return std::log(x); });
  parser.DefineFun(
      "floor", +[](const double x) { return std::floor(x); });
  parser.DefineFun(
      "ceil", +[](const double x) { return std::ceil(x); });
  parser.DefineFun(
      "erfc", +[](const double x) { return std::erfc(x); });
  parser.DefineFun(
      "pow", +[](const double x, const double y) { return std::pow(x, y); });
  parser.DefineFun(
      "if",
      +[](const double test, const double yes, const double no) { return test != 0 ? yes : no; });
}
} // namespace

struct Expression::Parser
{
  mu::Parser muparser;
  std::vector<double> variables;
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
    muparser.SetExpr(text);
    muparser.Eval();
  }
  catch (const mu::ParserError &error)
  {
    std::string cause = error.GetMsg();
    cause.erase(cause.find_last_not_of(". ") + 1);
    refuse(cause + ". The formula may use " + names + "and pi.");
  }
  if (muparser.GetNumResults() != 1)
    refuse("A comma makes it several formulas. Write decimals with a point.");
}

double Expression::operator()(const double *values) const
{
  const std::lock_guard<std::mutex> lock(parser->mutex);
  std::copy_n(values, parser->variables.size(), parser->variables.begin());
  return parser->muparser.Eval();
}
} // namespace fulmar::internal
