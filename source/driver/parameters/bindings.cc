#include "bindings.h"

#include <deal.II/base/utilities.h>

#include <boost/algorithm/string.hpp>

#include <charconv>
#include <set>

#include "io/result_files.h"

namespace fulmar::internal::bindings
{
namespace
{
/// `parse` gives nothing for a bad text.
template <typename Value, typename Parse, typename Print>
Binding bind_value(Value &value, std::string requirement, const Parse &parse, const Print &print)
{
  return {std::move(requirement), [&value, print] { return print(value); },
          [&value, parse](const std::string &text)
          {
            const std::optional<Value> parsed = parse(text);
            value = parsed.value_or(value);
            return parsed.has_value();
          }};
}

/// In a .prm file, a last backslash would join the next line.
bool fits_on_a_line(const std::string &given)
{
  return !boost::ends_with(given, "\\") &&
         std::none_of(given.begin(), given.end(), [](const unsigned char c) { return c < ' '; });
}

/// Splits at the commas that have no backslash before them.
std::vector<std::string> split_at_commas(const std::string &given)
{
  std::vector<std::string> items(given.empty() ? 0 : 1);
  for (std::size_t at = 0; at < given.size(); ++at)
    if (given[at] == ',')
      items.emplace_back();
    else
      items.back() += given.compare(at, 2, "\\,") == 0 ? given[++at] : given[at];
  for (std::string &item : items)
    boost::trim(item);
  if (items.size() > 1 && items.back().empty())
    items.pop_back();
  return items;
}

/// Appends a number, or those of a range first:last:step.
bool expand_item(const std::string &item, std::vector<double> &values)
{
  std::vector<std::string> parts;
  std::vector<double> numbers;
  for (const std::string &part : boost::split(parts, item, boost::is_any_of(":")))
    numbers.push_back(parse_number(boost::trim_copy(part)).value_or(NAN));
  if (numbers.size() == 1)
    values.push_back(numbers[0]);
  if (numbers.size() != 3)
    return numbers.size() == 1 && !std::isnan(numbers[0]);

  const double n_steps = (numbers[1] - numbers[0]) / numbers[2] + 1e-9;
  if (!(n_steps >= 0 && n_steps < max_sweep_points))
    return false;
  // The steps' round-off would show in the names of folders.
  const double scale = std::pow(10., 9 - std::floor(std::log10(std::abs(numbers[2]))));
  for (unsigned int step = 0; step <= n_steps; ++step)
    values.push_back(std::round((numbers[0] + step * numbers[2]) * scale) / scale + 0.);
  return std::isfinite(values.back());
}

std::string print_numbers(const std::vector<double> &all)
{
  std::string joined;
  for (const double value : all)
    joined += (joined.empty() ? "" : ", ") + exact_text(value);
  return joined;
}

std::string sequence_requirement(const std::string &range)
{
  return "a number " + range + ", or up to " + std::to_string(max_sweep_points) +
         " different ones, as in 0, 1, 2 or first:last:step";
}
} // namespace

std::optional<double> parse_number(const std::string &text)
{
  const char *end = text.data() + text.size();
  double value = 0;
  const auto parsed = std::from_chars(text.data() + (text.rfind('+', 0) == 0), end, value);
  if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value))
    return std::nullopt;
  return value;
}

Binding number(double &value, const std::string &range, bool (*is_in_range)(double))
{
  const auto parse = [is_in_range](const std::string &text)
  {
    const auto parsed = parse_number(text);
    return parsed && is_in_range(*parsed) ? parsed : std::nullopt;
  };
  return bind_value(value, "a number " + range, parse, exact_text);
}

Binding optional_number(std::optional<double> &value, const std::string &range,
                        bool (*is_in_range)(double))
{
  return {"a number " + range + ", or empty", [&value] { return value ? exact_text(*value) : ""; },
          [&value, is_in_range](const std::string &text)
          {
            const std::optional<double> parsed = parse_number(text);
            const bool is_valid = parsed ? is_in_range(*parsed) : text.empty();
            if (is_valid)
              value = parsed;
            return is_valid;
          }};
}

Binding whole_number(unsigned int &value, const unsigned int least, const unsigned int most)
{
  const auto parse = [=](const std::string &text) -> std::optional<unsigned int>
  {
    const auto parsed = parse_number(text);
    if (!parsed || *parsed < least || *parsed > most || *parsed != std::floor(*parsed))
      return std::nullopt;
    return *parsed;
  };
  return bind_value(value,
                    "a whole number from " + std::to_string(least) + " to " + std::to_string(most),
                    parse, [](const unsigned int n) { return std::to_string(n); });
}

Binding flag(bool &value)
{
  const auto parse = [](const std::string &text)
  { return text == "true" || text == "false" ? std::optional(text == "true") : std::nullopt; };
  return bind_value(value, "true or false", parse,
                    [](const bool is_set) -> std::string { return is_set ? "true" : "false"; });
}

Binding text(std::string &value, std::string requirement,
             const std::function<bool(const std::string &)> &is_valid)
{
  return bind_value(
      value, std::move(requirement),
      [is_valid](const std::string &given)
      { return is_valid(given) ? std::optional(given) : std::nullopt; },
      [](const std::string &given) { return given; });
}

Binding one_line(std::string &value)
{
  return text(value, "one line of text that does not end in a backslash",
              [](const std::string &given) { return !given.empty() && fits_on_a_line(given); });
}

Binding optional_line(std::string &value)
{
  return text(value, "one line of text that does not end in a backslash, or empty", fits_on_a_line);
}

Binding choice(std::string &value, const std::string &names)
{
  return text(value, "one of: " + names,
              [list = split_at_commas(names)](const std::string &given)
              { return std::count(list.begin(), list.end(), given) != 0; });
}

Binding list(std::vector<std::string> &values, const std::string &items,
             const std::function<bool(const std::string &)> &is_valid, const bool may_be_empty)
{
  const auto parse = [=](const std::string &given)
  {
    const std::vector<std::string> parts = split_at_commas(given);
    const bool is_list =
        (may_be_empty || !parts.empty()) &&
        std::set(parts.begin(), parts.end()).size() == parts.size() &&
        std::all_of(parts.begin(), parts.end(),
                    [&](const std::string &part)
                    { return !part.empty() && fits_on_a_line(part) && is_valid(part); });
    return is_list ? std::optional(parts) : std::nullopt;
  };
  const auto print = [](std::vector<std::string> parts)
  {
    for (std::string &part : parts)
      boost::replace_all(part, ",", "\\,");
    return boost::join(parts, ", ");
  };
  return bind_value(values, "a comma list, without repeats, of" + items, parse, print);
}

Binding numbers(std::vector<double> &values, const std::string &requirement,
                bool (*is_valid)(const std::vector<double> &))
{
  const auto parse = [is_valid](const std::string &given) -> std::optional<std::vector<double>>
  {
    std::vector<double> parsed;
    for (const std::string &item : split_at_commas(given))
      if (const auto value = parse_number(item))
        parsed.push_back(*value);
      else
        return std::nullopt;
    return is_valid(parsed) ? std::optional(parsed) : std::nullopt;
  };
  return bind_value(values, requirement, parse, print_numbers);
}

Binding sequence(std::vector<double> &values, const std::string &range, bool (*is_in_range)(double))
{
  const auto parse = [is_in_range](const std::string &given) -> std::optional<std::vector<double>>
  {
    std::vector<double> parsed;
    for (const std::string &item : split_at_commas(given))
      if (!expand_item(item, parsed) || parsed.size() > max_sweep_points)
        return std::nullopt;
    const bool is_valid = std::all_of(parsed.begin(), parsed.end(), is_in_range) &&
                          std::set(parsed.begin(), parsed.end()).size() == parsed.size();
    return is_valid ? std::optional(parsed) : std::nullopt;
  };
  return bind_value(values, sequence_requirement(range) + ", or empty", parse, print_numbers);
}

Binding number_or_sequence(double &value, std::vector<double> &values, const std::string &range,
                           bool (*is_in_range)(double))
{
  return {sequence_requirement(range),
          [&] { return values.empty() ? exact_text(value) : print_numbers(values); },
          [&value, &values, is_in_range](const std::string &given)
          {
            std::vector<double> parsed;
            if (!sequence(parsed, "", is_in_range).set(given) || parsed.empty())
              return false;
            value = parsed[0];
            values = parsed.size() > 1 ? parsed : std::vector<double>();
            return true;
          }};
}
} // namespace fulmar::internal::bindings
