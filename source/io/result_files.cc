#include <fulmar/io/result_files.h>

#include <boost/locale/encoding_utf.hpp>
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser.hpp>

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

Coefficient read_coefficient(const boost::property_tree::ptree &json)
{
  const auto number = [&](const char *key) -> std::optional<double>
  {
    const auto value = json.get_optional<double>(key);
    return value ? std::optional(*value) : std::nullopt;
  };
  Coefficient coefficient;
  coefficient.value = number("value").value_or(NAN);
  coefficient.error = number("error");
  coefficient.uncorrected = number("uncorrected").value_or(NAN);
  coefficient.d_alpha = number("d_alpha");
  coefficient.d_mach = number("d_mach");
  coefficient.error_parts = {
      json.get("error_parts.discretization", 0.), json.get("error_parts.geometry", 0.),
      json.get("error_parts.algebraic", 0.), json.get("error_parts.far_field", 0.)};
  return coefficient;
}
} // namespace

const char *status_name(const Status status)
{
  return status == Status::converged ? "converged" : status == Status::limit ? "limit" : "failed";
}

std::string exact_text(const double value)
{
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

void write_result_json(std::ostream &stream, const Result &result)
{
  stream << "{\n  \"status\": " << json_string(status_name(result.status))
         << ",\n  \"message\": " << json_string(result.message)
         << ",\n  \"title\": " << json_string(result.title)
         << ",\n  \"mach\": " << json_number(result.mach)
         << ",\n  \"alpha\": " << json_number(result.alpha) << ",\n  \"warnings\": [";
  const char *separator = "";
  for (const std::string &warning : result.warnings)
    stream << std::exchange(separator, ",") << "\n    " << json_string(warning);
  stream << ']';
  for (const auto &[name, coefficient] : result.best.coefficients)
  {
    stream << ",\n  " << json_string(name) << ": {\"value\": " << json_number(coefficient.value)
           << ", \"error\": " << json_number(coefficient.error)
           << ", \"uncorrected\": " << json_number(coefficient.uncorrected)
           << ",\n    \"d_alpha\": " << json_number(coefficient.d_alpha)
           << ", \"d_mach\": " << json_number(coefficient.d_mach);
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
  separator = "";
  for (const auto &[phase, seconds] : result.phase_seconds)
    stream << std::exchange(separator, ", ") << json_string(phase) << ": " << json_number(seconds);
  stream << "}\n}\n";
}

std::optional<Result> read_result_json(std::istream &stream)
try
{
  boost::property_tree::ptree json;
  boost::property_tree::read_json(stream, json);
  Result result;
  for (const Status status : {Status::converged, Status::limit})
    if (json.get<std::string>("status") == status_name(status))
      result.status = status;
  result.message = json.get<std::string>("message");
  result.title = json.get<std::string>("title");
  result.mach = json.get<double>("mach");
  result.alpha = json.get<double>("alpha");
  result.seconds = json.get<double>("seconds");
  result.best.n_unknowns = json.get<std::uint64_t>("unknowns");
  result.best.n_cells = json.get<std::uint64_t>("cells");
  for (const auto &[name, entry] : json)
    if (entry.count("value") != 0)
      result.best.coefficients[name] = read_coefficient(entry);
  if (const auto warnings = json.get_child_optional("warnings"))
    for (const auto &entry : *warnings)
      result.warnings.push_back(entry.second.data());
  for (const auto &[phase, seconds] : json.get_child("phase_seconds"))
    result.phase_seconds[phase] = seconds.get_value<double>();
  return result;
}
catch (const boost::property_tree::ptree_error &)
{
  return std::nullopt;
}

void write_polar_csv(std::ostream &stream, const SweepResult &sweep)
{
  std::vector<std::string> names = {"lift", "drag", "moment"};
  for (const Result &point : sweep.points)
    for (const auto &entry : point.best.coefficients)
      if (std::count(names.begin(), names.end(), entry.first) == 0)
        names.push_back(entry.first);

  stream << "mach,alpha";
  for (const std::string &name : names)
    stream << ',' << name << ',' << name << "_error";
  stream << ",status,unknowns,seconds,folder\n";
  for (std::size_t k = 0; k < sweep.points.size(); ++k)
  {
    const Result &point = sweep.points[k];
    stream << exact_text(point.mach) << ',' << exact_text(point.alpha);
    for (const std::string &name : names)
    {
      const auto found = point.best.coefficients.find(name);
      static const Coefficient missing;
      const Coefficient &c = found == point.best.coefficients.end() ? missing : found->second;
      stream << ',' << text_or(c.value, "") << ',' << text_or(c.error, "");
    }
    stream << ',' << status_name(point.status) << ',' << point.best.n_unknowns << ','
           << exact_text(point.seconds) << ',' << sweep.folders[k] << '\n';
  }
}

void write_history_csv(std::ostream &stream, const Result &result)
{
  stream << "level,cells,unknowns,min_degree,max_degree";
  for (const auto &entry : result.best.coefficients)
    for (const char *suffix : {"", "_error", "_uncorrected", "_eta_I", "_eta_II"})
      stream << ',' << entry.first << suffix;
  stream << ",nonlinear_steps,linear_iterations,seconds,load_imbalance,matrix_megabytes\n";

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
           << exact_text(level.seconds) << ',' << exact_text(level.load_imbalance) << ','
           << exact_text(level.matrix_megabytes) << '\n';
  }
}
} // namespace fulmar::internal
