#include "result_bytes.h"

#include <sstream>

#include "result_files.h"

namespace fulmar::internal
{
namespace
{
/// Results are stored by name, so that a later release can add to them.
class NamedNumbers
{
public:
  template <typename Number>
  void store(const std::string &name, const Number &number)
  {
    numbers[name] = number;
  }

  void store(const std::string &name, const std::optional<double> &number)
  {
    if (number)
      numbers[name] = *number;
  }

  template <typename Number>
  void fetch(const std::string &name, Number &number) const
  {
    const auto found = numbers.find(name);
    if (found == numbers.end())
      return;
    if constexpr (std::is_integral_v<Number>)
      ByteReader::require(found->second >= 0 &&
                          found->second < double(std::numeric_limits<Number>::max()));
    number = found->second;
  }

  std::map<std::string, double> numbers;
};

/// `visit` gives the name and the member of each number to its argument.
template <typename Stream, typename Visit>
void transfer_named(Stream &stream, const Visit &visit)
{
  NamedNumbers named;
  if constexpr (std::is_same_v<Stream, ByteWriter>)
    visit([&](const char *name, const auto &number) { named.store(name, number); });
  stream(named.numbers);
  if constexpr (std::is_same_v<Stream, ByteReader>)
    visit([&](const char *name, auto &number) { named.fetch(name, number); });
}
} // namespace

template <typename Stream>
void transfer(Stream &stream, Coefficient &coefficient)
{
  transfer_named(stream,
                 [&](const auto &number)
                 {
                   number("value", coefficient.value);
                   number("error", coefficient.error);
                   number("uncorrected", coefficient.uncorrected);
                   number("eta_I", coefficient.eta_I);
                   number("eta_II", coefficient.eta_II);
                   number("discretization", coefficient.error_parts.discretization);
                   number("geometry", coefficient.error_parts.geometry);
                   number("algebraic", coefficient.error_parts.algebraic);
                   number("far_field", coefficient.error_parts.far_field);
                 });
}

template <typename Stream>
void transfer(Stream &stream, LevelResult &level)
{
  if constexpr (std::is_same_v<Stream, ByteReader>)
    level.coefficients.clear();
  stream(level.coefficients);
  transfer_named(stream,
                 [&](const auto &number)
                 {
                   number("unknowns", level.n_unknowns);
                   number("cells", level.n_cells);
                   number("min_degree", level.min_degree);
                   number("max_degree", level.max_degree);
                   number("nonlinear_steps", level.n_nonlinear_steps);
                   number("linear_iterations", level.n_linear_iterations);
                   number("seconds", level.seconds);
                   number("load_imbalance", level.load_imbalance);
                   number("matrix_megabytes", level.matrix_megabytes);
                 });
}

template void transfer(ByteWriter &, LevelResult &);
template void transfer(ByteReader &, LevelResult &);

std::string encode_result(const Result &result)
{
  std::ostringstream json;
  write_result_json(json, result);
  ByteWriter writer;
  writer(json.str(), result.levels, result.best);
  return writer.bytes;
}

Result decode_result(const std::string_view bytes)
{
  ByteReader reader(bytes);
  std::string text;
  reader(text);
  std::istringstream json(text);
  Result result = read_result_json(json).value();

  // Only the JSON has the derivatives.
  const std::map<std::string, Coefficient> coefficients = result.best.coefficients;
  reader(result.levels, result.best);
  result.best.coefficients = coefficients;
  return result;
}
} // namespace fulmar::internal
