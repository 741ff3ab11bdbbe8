#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "outline.h"

namespace fulmar::internal
{
namespace
{
/// Also takes a plus sign, parentheses, a decimal comma and Fortran's D exponent.
std::optional<double> parse_number(std::string field)
{
  if (field.size() > 2 && field.front() == '(' && field.back() == ')')
    field = field.substr(1, field.size() - 2);
  if (field.size() > 1 && field[0] == '+' && field[1] != '-')
    field.erase(0, 1);
  if (field.empty() || field.back() == ',')
    return std::nullopt;
  std::replace(field.begin(), field.end(), ',', '.');
  std::replace_if(field.begin(), field.end(), boost::is_any_of("dD"), 'e');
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

/// One line of the file, without its comment.
struct TableRow
{
  TableRow(const std::string &whole, const unsigned int line)
      : line(line), text(boost::trim_copy(whole.substr(0, whole.find_first_of("#!"))))
  {
    if (boost::starts_with(text, "%") || boost::starts_with(text, "//"))
      text.clear();
    // A comma is a decimal mark only where something else separates the numbers.
    split(boost::replace_all_copy(text, "\",\"", ";"), " ;|\"");
    if (fields.size() < 2 || numbers.size() < fields.size())
      split(text, " ;|\",");
  }

  void split(const std::string &from, const std::string &separators)
  {
    fields = split_fields(from, separators);
    numbers.clear();
    for (const std::string &field : fields)
      if (const auto number = parse_number(field))
        numbers.push_back(*number);
      else
        break;
  }

  bool is_numeric() const { return fields.size() >= 2 && numbers.size() == fields.size(); }

  /// Printed tables mark a station without an ordinate with dots or dashes.
  bool is_placeholder() const
  {
    return fields.size() == 2 && numbers.size() == 1 && fields[1].size() > 1 &&
           fields[1].find_first_not_of(".-") == std::string::npos;
  }

  bool is_surface_label() const
  {
    return numbers.empty() && (boost::icontains(text, "upper") || boost::icontains(text, "lower"));
  }

  /// A damaged point, which must not pass for a title or a remark.
  bool resembles_point() const
  {
    const auto is_decimal = [](const std::string &field)
    {
      return field.find('.') != std::string::npos &&
             2 * std::count_if(field.begin(), field.end(), boost::is_digit()) >=
                 static_cast<std::ptrdiff_t>(field.size());
    };
    return !fields.empty() && fields.size() <= 3 &&
           (numbers.size() >= 2 || fields[0] == "0" || fields[0] == "1" ||
            (is_decimal(fields[0]) && (!numbers.empty() || is_decimal(fields.back()))));
  }

  std::string quoted() const
  {
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while ((text[length] & 0xc0) == 0x80)
      ++length;
    return "'" + text.substr(0, length) + (length < text.size() ? "...'" : "'");
  }

  unsigned int line;
  std::string text;
  std::vector<std::string> fields;

  /// The values of the leading fields that are numbers.
  std::vector<double> numbers;
};

/// The unbroken run of numeric rows. Text may only precede or follow it.
std::vector<TableRow> numeric_rows(const std::vector<std::string> &lines, Outline &outline)
{
  const auto unreadable = [&](const TableRow &row)
  {
    return outline.error(row.line, row.quoted() + " is not a point. Write two numbers, x and y, or "
                                                  "start the line with # to skip it.");
  };
  std::vector<TableRow> rows;
  std::optional<TableRow> remark;
  for (unsigned int line = 1; line <= lines.size(); ++line)
  {
    const TableRow row(lines[line - 1], line);
    if (row.is_numeric())
    {
      if (remark)
        throw unreadable(*remark);
      rows.push_back(row);
    }
    else if (row.is_placeholder())
      outline.warn(line, row.quoted() + " has no ordinate and is skipped.");
    else if (row.resembles_point())
      throw unreadable(row);
    else if (rows.empty() && outline.title.empty())
      outline.title = boost::trim_right_copy_if(
          boost::trim_left_copy_if(lines[line - 1], boost::is_any_of("#!%/\",; ")),
          boost::is_any_of("\",; "));
    else if (!rows.empty() && !remark && !row.fields.empty() && !row.is_surface_label())
      remark = row;
  }
  if (remark)
    outline.notes.push_back("the text from line " + std::to_string(remark->line) + " on ignored");
  return rows;
}

/// The columns of x and y. A third must be constant, as in a plane cut from a wing.
std::array<unsigned int, 2> coordinate_columns(const std::vector<TableRow> &rows, Outline &outline)
{
  const std::size_t n_columns = rows[rows.size() / 2].numbers.size();
  for (const TableRow &row : rows)
  {
    if (row.numbers.size() != n_columns)
      throw outline.error(
          row.line, row.quoted() + " has " + std::to_string(row.numbers.size()) +
                        " numbers, and line " + std::to_string(rows[rows.size() / 2].line) +
                        " has " + std::to_string(n_columns) + ". Write x and y on each line.");
    for (unsigned int column = 0; column < n_columns; ++column)
      if (!(std::abs(row.numbers[column]) < 1e30))
        throw outline.error(row.line,
                            "'" + row.fields[column] +
                                "' is not a usable coordinate. Correct it or remove the line.");
  }
  if (n_columns == 2)
    return {{0, 1}};
  for (unsigned int column = 3; n_columns == 3 && column-- > 0;)
    if (std::all_of(rows.begin(), rows.end(),
                    [&](const TableRow &row)
                    { return row.numbers[column] == rows[0].numbers[column]; }))
    {
      outline.notes.push_back("the constant column " + std::to_string(column + 1) + " ignored");
      return {{column == 0 ? 1U : 0U, column == 2 ? 1U : 2U}};
    }
  throw outline.error(rows[0].line,
                      rows[0].quoted() + " has " + std::to_string(n_columns) +
                          " numbers. Keep two columns, x and y, with one point a line.");
}

/// Lednicer's format begins with the number of points on each surface.
void remove_point_counts(std::vector<TableRow> &rows, const Outline &outline)
{
  const auto &counts = rows[0].numbers;
  if (rows.size() < 4 || counts.size() != 2 ||
      std::any_of(counts.begin(), counts.end(),
                  [](double n) { return n < 2 || n != std::floor(n); }))
    return;

  // Whole coordinates differ from counts by lying next to the following point.
  const auto point = [&](std::size_t i) { return Point2(rows[i].numbers[0], rows[i].numbers[1]); };
  double extent = 0;
  for (std::size_t i = 2; i < rows.size(); ++i)
    extent = std::max(extent, point(i).distance(point(1)));
  if (point(0).distance(point(1)) < 0.25 * extent)
    return;
  if (counts[0] + counts[1] != rows.size() - 1.)
    throw outline.error(rows[0].line,
                        rows[0].quoted() + " announces " + rounded(counts[0] + counts[1]) +
                            " points, but " + std::to_string(rows.size() - 1) +
                            " follow. Correct the counts, or add the missing points.");
  rows.erase(rows.begin());
}

/**
 * Taken from the values, since files are often padded with zeros, printed from single precision,
 * or given one more digit at a few points of the nose.
 */
double decimal_resolution(const std::vector<OutlinePoint> &points)
{
  for (int n_places = 0; n_places <= 10; ++n_places)
  {
    const double scale = std::pow(10., n_places);
    const auto is_whole = [](const double value)
    { return std::abs(std::remainder(value, 1.)) <= std::min(0.02, 1e-7 * std::abs(value)); };
    std::size_t n_whole = 0;
    for (const OutlinePoint &point : points)
      n_whole += is_whole(scale * point.position[0]) && is_whole(scale * point.position[1]);
    if (n_whole >= 0.9 * points.size())
      return 1 / scale;
  }
  return 0;
}
} // namespace

Outline parse_coordinates(const std::vector<std::string> &lines, const std::string &file_name)
{
  Outline outline;
  outline.file_name = file_name;
  if (std::all_of(lines.begin(), lines.end(), [](const std::string &line) { return line.empty(); }))
    throw outline.error("the file is empty. List the points of the outline, x and y on each line.");

  std::vector<TableRow> rows = numeric_rows(lines, outline);
  if (rows.empty())
    throw outline.error("no line holds a point. List the outline with x and y on each line, from "
                        "the trailing edge round the nose and back.");
  // Files for ISES and MSES give the limits of their grid below the title.
  if (rows.size() > 1 && rows[1].numbers.size() == 2 &&
      (rows[0].numbers.size() == 4 || rows[0].numbers.size() == 5))
  {
    outline.notes.push_back("the grid limits on line " + std::to_string(rows[0].line) + " ignored");
    rows.erase(rows.begin());
  }
  remove_point_counts(rows, outline);

  const auto [x, y] = coordinate_columns(rows, outline);
  for (const TableRow &row : rows)
    outline.points.push_back({{row.numbers[x], row.numbers[y]}, row.line});
  outline.resolution = decimal_resolution(outline.points);
  return outline;
}
} // namespace fulmar::internal
