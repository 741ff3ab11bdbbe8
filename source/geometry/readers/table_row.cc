#include "table_row.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace fulmar::internal
{
namespace
{
/// Also takes a plus sign, parentheses, a decimal comma and Fortran's exponents.
std::optional<double> parse_number(std::string field)
{
  if (field.size() > 2 && field.front() == '(' && field.back() == ')')
    field = field.substr(1, field.size() - 2);
  if (field.size() > 1 && field[0] == '+' && field[1] != '-')
    field.erase(0, 1);
  if (field.empty() || field.front() == ',' || field.back() == ',')
    return std::nullopt;
  for (char &letter : field)
    letter = letter == ',' ? '.' : letter == 'd' || letter == 'D' || letter == 'Q' ? 'e' : letter;
  // Fortran drops the letter before an exponent of three digits.
  if (field.size() > 6 && field.find_first_not_of("0123456789.", 1) == field.size() - 4 &&
      field.find_last_not_of("0123456789") == field.size() - 4 && field[field.size() - 4] == '-')
    field.insert(field.size() - 4, "e");
  double value = 0;
  const auto [end, failure] = std::from_chars(field.data(), field.data() + field.size(), value);
  if (failure != std::errc() || end != field.data() + field.size())
    return std::nullopt;
  return value;
}

std::vector<std::string> split_fields(const std::string &text, const std::string &separators)
{
  std::vector<std::string> fields;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string::npos;)
  {
    const std::size_t end = text.find_first_of(separators, start);
    fields.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return fields;
}

std::string without_comment(std::string line)
{
  // A spreadsheet's error must not pass for a comment, which would hide its point.
  if (line.find('#') != std::string::npos)
    for (const char *error : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"})
      boost::replace_all(line, error, "NaN");
  return boost::trim_copy(line.substr(0, line.find_first_of("#!")));
}

/// In a line with quotes, the commas outside them separate fields. They become semicolons.
std::string with_plain_separators(std::string text)
{
  if (text.find('"') == std::string::npos)
    return text;
  bool is_quoted = false;
  for (char &letter : text)
    if (letter == '"')
      is_quoted = !is_quoted;
    else if (letter == ',' && !is_quoted)
      letter = ';';
  return text;
}

/// The axis of a heading such as X, y/c or z_mm, or zero.
char axis_of_heading(const std::string &heading)
{
  const std::string name = boost::to_lower_copy(heading);
  const std::string rest = name.substr(1);
  const bool is_plain =
      rest.empty() || rest == "/c" || rest == "_mm" || rest[0] == '(' || rest[0] == '[';
  return is_plain && name[0] >= 'x' && name[0] <= 'z' ? name[0] : '\0';
}

/// Whether a text has a word for the upper surface, or for the lower. An axis may precede it.
bool names_surface(const std::string &text, const bool is_upper)
{
  static const std::vector<std::string> upper = {"upper", "top", "suction", "extrados"};
  static const std::vector<std::string> lower = {"lower", "bottom", "pressure", "intrados"};
  static const std::vector<std::string> short_upper = {"u", "up", "upp"};
  static const std::vector<std::string> short_lower = {"l", "lo", "low", "bot"};
  const auto is_among = [](const std::string &word, const std::vector<std::string> &words)
  { return std::count(words.begin(), words.end(), word) > 0; };
  const std::string plain = boost::to_lower_copy(boost::erase_all_copy(text, "_"));
  for (const std::string &word : split_fields(plain, " ,;:|\"/()[]-."))
  {
    const bool has_axis = word[0] >= 'x' && word[0] <= 'z';
    if (has_axis && is_among(word.substr(1), is_upper ? short_upper : short_lower))
      return true;
    for (const std::string &name : is_upper ? upper : lower)
      if (name == "top" ? word.substr(has_axis) == name : boost::contains(word, name))
        return true;
  }
  return false;
}
} // namespace

TableRow::TableRow(const std::string &whole, const unsigned int line)
    : line(line), text(without_comment(whole))
{
  if (boost::starts_with(text, "%") || boost::starts_with(text, "//"))
    text.clear();
  // A comma is a decimal mark only where something else separates the numbers.
  const std::string values =
      with_plain_separators(boost::trim_right_copy_if(text, boost::is_any_of(",; ")));
  set_fields(split_fields(values, " ;|\""));
  if (!is_numeric() && !is_placeholder() && values.find(';') == std::string::npos)
    set_fields(split_fields(values, " |\","));
}

void TableRow::set_fields(std::vector<std::string> new_fields)
{
  fields = std::move(new_fields);
  numbers.clear();
  for (const std::string &field : fields)
    if (const auto number = parse_number(field))
      numbers.push_back(*number);
    else
      break;
}

bool TableRow::is_mostly_numeric() const
{
  const std::size_t n = std::count_if(fields.begin(), fields.end(), parse_number);
  return n >= 2 && 2 * n >= fields.size();
}

bool TableRow::is_placeholder() const
{
  const auto is_blank = [](const std::string &field)
  {
    return (field.size() > 1 && field.find_first_not_of(".-") == std::string::npos) ||
           field == "\u2026" || field == "\u2014";
  };
  return fields.size() == 2 && is_blank(fields[1]) && (numbers.size() == 1 || is_blank(fields[0]));
}

bool TableRow::has_only_counts() const
{
  return !numbers.empty() && std::all_of(numbers.begin(), numbers.end(),
                                         [](double n) { return n >= 2 && n == std::floor(n); });
}

bool TableRow::is_surface_label() const
{
  return numbers.empty() && (names_surface(text, true) || names_surface(text, false));
}

bool TableRow::names_both_surfaces() const
{
  return names_surface(text, true) && names_surface(text, false);
}

std::vector<std::string> TableRow::column_names() const
{
  std::vector<std::string> names;
  std::copy_if(fields.begin(), fields.end(), std::back_inserter(names),
               [](const std::string &name) { return name[0] != '(' && name[0] != '['; });
  return names;
}

bool TableRow::resembles_point() const
{
  const auto is_decimal = [](const std::string &field)
  {
    return field.find_first_of(".,") != std::string::npos &&
           2 * std::count_if(field.begin(), field.end(), boost::is_digit()) >=
               static_cast<std::ptrdiff_t>(field.size());
  };
  const auto is_word = [](const std::string &field)
  { return field.size() > 3 && boost::all(field, boost::is_alpha()); };
  if (fields.empty() || fields.size() > 3 ||
      (numbers.size() == 1 && std::any_of(fields.begin(), fields.end(), is_word)))
    return false;
  return numbers.size() >= 2 || fields[0] == "0" || fields[0] == "1" ||
         (is_decimal(fields[0]) && (!numbers.empty() || is_decimal(fields.back())));
}

std::optional<std::array<std::size_t, 2>> TableRow::named_coordinates() const
{
  std::vector<std::pair<char, std::size_t>> axes;
  for (std::size_t i = 0; i < fields.size(); ++i)
    if (const char axis = axis_of_heading(fields[i]))
      axes.emplace_back(axis, i);
  std::sort(axes.begin(), axes.end());
  if (axes.size() != 2 || axes[0].first != 'x' || axes[1].first == 'x')
    return std::nullopt;
  return {{{axes[0].second, axes[1].second}}};
}

void TableRow::keep_only(const std::array<std::size_t, 2> &columns)
{
  set_fields({fields[columns[0]], fields[columns[1]]});
}

std::string TableRow::quoted() const
{
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while ((text[length] & 0xc0) == 0x80)
    ++length;
  return "'" + text.substr(0, length) + (length < text.size() ? "...'" : "'");
}
} // namespace fulmar::internal
