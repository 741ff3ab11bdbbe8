#include <fulmar/io/result_files.h>

#include <boost/locale/encoding_utf.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace fulmar::internal
{
namespace
{
/// The number, or `missing` where there is no finite one.
std::string text_or(const std::optional<double> &value, const char *missing)
{
  return value && std::isfinite(*value) ? exact_text(*value) : missing;
}

std::string json_number(const std::optional<double> &value)
{
  return text_or(value, "null");
}

std::string json_string(const std::string &text)
{
  std::string quoted = "\"";
  // The conversion drops bytes that are not UTF-8, which JSON parsers refuse.
  for (const char character : boost::locale::conv::utf_to_utf<char>(text))
    if (static_cast<unsigned char>(character) < ' ' || character == '"' || character == '\\')
    {
      std::array<char, 8> escape{};
      std::snprintf(escape.data(), escape.size(), "\\u%04x", character & 0xff);
      quoted += escape.data();
    }
    else
      quoted += character;
  return quoted + '"';
}

const char *status_name(const Status status)
{
  return status == Status::converged ? "converged" : status == Status::limit ? "limit" : "failed";
}
} // namespace

std::string exact_text(const double value)
{
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

void write_result_json(std::ostream &stream, const Result &result)
{
  stream << "{\n  \"status\": " << json_string(status_name(result.status))
         << ",\n  \"message\": " << json_string(result.message);
  for (const auto &[name, coefficient] : result.best.coefficients)
  {
    stream << ",\n  " << json_string(name) << ": {\"value\": " << json_number(coefficient.value)
           << ", \"error\": " << json_number(coefficient.error)
           << ", \"uncorrected\": " << json_number(coefficient.uncorrected);
    if (const ErrorParts &parts = coefficient.error_parts; coefficient.error)
      stream << ",\n    \"error_parts\": {\"discretization\": " << json_number(parts.discretization)
             << ", \"geometry\": " << json_number(parts.geometry)
             << ",\n      \"algebraic\": " << json_number(parts.algebraic)
             << ", \"far_field\": " << json_number(parts.far_field) << '}';
    stream << '}';
  }
  stream << ",\n  \"unknowns\": " << result.best.n_unknowns
         << ",\n  \"cells\": " << result.best.n_cells << ",\n  \"levels\": " << result.levels.size()
         << ",\n  \"seconds\": " << json_number(result.seconds) << ",\n  \"phase_seconds\": {";
  const char *separator = "";
  for (const auto &[phase, seconds] : result.phase_seconds)
    stream << std::exchange(separator, ", ") << json_string(phase) << ": " << json_number(seconds);
  stream << "}\n}\n";
}

void write_history_csv(std::ostream &stream, const Result &result)
{
  stream << "level,cells,unknowns,min_degree,max_degree";
  for (const auto &entry : result.best.coefficients)
    for (const char *suffix : {"", "_error", "_uncorrected", "_eta_I", "_eta_II"})
      stream << ',' << entry.first << suffix;
  stream << ",nonlinear_steps,linear_iterations,seconds\n";

  for (unsigned int index = 0; index < result.levels.size(); ++index)
  {
    const LevelResult &level = result.levels[index];
    stream << index << ',' << level.n_cells << ',' << level.n_unknowns << ',' << level.min_degree
           << ',' << level.max_degree;
    for (const auto &entry : level.coefficients)
    {
      const Coefficient &c = entry.second;
      for (const std::optional<double> &value :
           {std::optional(c.value), c.error, std::optional(c.uncorrected), c.eta_I, c.eta_II})
        stream << ',' << text_or(value, "");
    }
    stream << ',' << level.n_nonlinear_steps << ',' << level.n_linear_iterations << ','
           << exact_text(level.seconds) << '\n';
  }
}
} // namespace fulmar::internal
