#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

/// Each function ties a value, which must outlive the result, to its text in a .prm file.
namespace fulmar::internal::bindings
{
struct Binding
{
  /// Completes "It must be ...".
  std::string requirement;

  std::function<std::string()> get;

  /// False, with nothing changed, for a text that breaks the requirement.
  std::function<bool(const std::string &)> set;
};

/// Nothing, unless the whole text is a finite number.
std::optional<double> parse_number(const std::string &text);

Binding number(double &value, const std::string &range, bool (*is_in_range)(double));
Binding optional_number(std::optional<double> &value, const std::string &range,
                        bool (*is_in_range)(double));
Binding whole_number(unsigned int &value, unsigned int least, unsigned int most);
Binding flag(bool &value);
Binding text(std::string &value, std::string requirement,
             const std::function<bool(const std::string &)> &is_valid);
Binding one_line(std::string &value);
Binding optional_line(std::string &value);

/// `names` is a comma list.
Binding choice(std::string &value, const std::string &names);

/// `items` completes "a comma list of".
Binding list(std::vector<std::string> &values, const std::string &items,
             const std::function<bool(const std::string &)> &is_valid, bool may_be_empty = true);

/// No sweep has more points.
constexpr std::size_t max_sweep_points = 10000;

/// A comma list of numbers and of ranges like 0:4:0.5, without repeats. It may be empty.
Binding sequence(std::vector<double> &values, const std::string &range,
                 bool (*is_in_range)(double));

/// One number in `value`, or a sequence in `values` too.
Binding number_or_sequence(double &value, std::vector<double> &values, const std::string &range,
                           bool (*is_in_range)(double));

Binding numbers(std::vector<double> &values, const std::string &requirement,
                bool (*is_valid)(const std::vector<double> &));
} // namespace fulmar::internal::bindings
