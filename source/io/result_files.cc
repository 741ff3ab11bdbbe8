#include "result_files.h"

#include <nlohmann/json.hpp>

#include <array>
#include <charconv>
#include <cmath>

namespace fulmar::internal
{
namespace
{
/// It keeps the keys in their order, and writes a number that is not finite as null.
using Json = nlohmann::ordered_json;

Json coefficient_json(const Coefficient &coefficient)
{
  Json json = {{"value", coefficient.value},
               {"error", coefficient.error.value_or(NAN)},
               {"uncorrected", coefficient.uncorrected},
               {"d_alpha", coefficient.d_alpha.value_or(NAN)},
               {"d_mach", coefficient.d_mach.value_or(NAN)}};
  if (const ErrorParts &parts = coefficient.error_parts; coefficient.error)
    json["error_parts"] = {{"discretization", parts.discretization},
                           {"geometry", parts.geometry},
                           {"algebraic", parts.algebraic},
                           {"far_field", parts.far_field}};
  return json;
}

Coefficient read_coefficient(const Json &json)
{
  const auto number = [&](const char *path) -> std::optional<double>
  {
    const Json value = json.value(Json::json_pointer(path), Json());
    return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
  };
  Coefficient coefficient;
  coefficient.value = number("/value").value_or(NAN);
  coefficient.error = number("/error");
  coefficient.uncorrected = number("/uncorrected").value_or(NAN);
  coefficient.d_alpha = number("/d_alpha");
  coefficient.d_mach = number("/d_mach");
  coefficient.error_parts = {number("/error_parts/discretization").value_or(0),
                             number("/error_parts/geometry").value_or(0),
                             number("/error_parts/algebraic").value_or(0),
                             number("/error_parts/far_field").value_or(0)};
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

std::string csv_number(const std::optional<double> &value)
{
  return value && std::isfinite(*value) ? exact_text(*value) : "";
}

void write_result_json(std::ostream &stream, const Result &result)
{
  Json json = {{"status", status_name(result.status)},
               {"message", result.message},
               {"title", result.title},
               {"mach", result.mach},
               {"alpha", result.alpha},
               {"warnings", result.warnings}};
  if (result.back_pressure)
    json["back_pressure"] = *result.back_pressure;
  for (const auto &[name, coefficient] : result.best.coefficients)
    json[name] = coefficient_json(coefficient);
  json["unknowns"] = result.best.n_unknowns;
  json["cells"] = result.best.n_cells;
  json["levels"] = result.levels.size();
  json["seconds"] = result.seconds;
  json["phase_seconds"] = result.phase_seconds;

  // Messages quote users' bytes, and JSON parsers refuse those that are not UTF-8.
  stream << json.dump(2, ' ', false, Json::error_handler_t::ignore) << '\n';
}

std::optional<Result> read_result_json(std::istream &stream)
try
{
  const Json json = Json::parse(stream);
  Result result;
  for (const Status status : {Status::converged, Status::limit})
    if (json.at("status") == status_name(status))
      result.status = status;
  json.at("message").get_to(result.message);
  json.at("title").get_to(result.title);
  json.at("mach").get_to(result.mach);
  json.at("alpha").get_to(result.alpha);
  if (json.contains("back_pressure"))
    result.back_pressure = json["back_pressure"].get<double>();
  json.at("seconds").get_to(result.seconds);
  json.at("unknowns").get_to(result.best.n_unknowns);
  json.at("cells").get_to(result.best.n_cells);
  json.at("phase_seconds").get_to(result.phase_seconds);
  result.warnings = json.value("warnings", result.warnings);
  for (const auto &entry : json.items())
    if (entry.value().contains("value"))
      result.best.coefficients[entry.key()] = read_coefficient(entry.value());
  return result;
}
catch (const Json::exception &)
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

  const bool is_nozzle = !sweep.points.empty() && sweep.points[0].back_pressure;
  stream << (is_nozzle ? "mach,alpha,back_pressure" : "mach,alpha");
  for (const std::string &name : names)
    stream << ',' << name << ',' << name << "_error";
  stream << ",status,unknowns,seconds,folder\n";
  for (std::size_t k = 0; k < sweep.points.size(); ++k)
  {
    const Result &point = sweep.points[k];
    stream << exact_text(point.mach) << ',' << exact_text(point.alpha);
    if (is_nozzle)
      stream << ',' << csv_number(point.back_pressure);
    for (const std::string &name : names)
    {
      const auto found = point.best.coefficients.find(name);
      static const Coefficient missing;
      const Coefficient &c = found == point.best.coefficients.end() ? missing : found->second;
      stream << ',' << csv_number(c.value) << ',' << csv_number(c.error);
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
        stream << ',' << csv_number(value);
    }
    stream << ',' << level.n_nonlinear_steps << ',' << level.n_linear_iterations << ','
           << exact_text(level.seconds) << ',' << exact_text(level.load_imbalance) << ','
           << exact_text(level.matrix_megabytes) << '\n';
  }
}
} // namespace fulmar::internal
