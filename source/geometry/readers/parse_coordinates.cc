#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <regex>

#include "base/text_lines.h"
#include "coordinate_layouts.h"

namespace fulmar::internal
{
namespace
{
constexpr std::size_t most_points = 100000;
constexpr std::size_t most_columns = 8;
constexpr std::size_t most_outlines = 30;
constexpr std::size_t longest_line = 10000;

/// Reduces rows to x and y, where a heading above them tells which columns those are.
class ColumnHeading
{
public:
  /// Whether the row is a heading, which then holds for those below it.
  bool take(const TableRow &row)
  {
    if (!row.numbers.empty() || !row.named_coordinates())
      return false;
    heading = row;
    heading->fields = row.column_names();
    is_used = false;
    return true;
  }

  void apply(TableRow &row, Outline &outline)
  {
    if (!heading)
      return;
    const auto columns = *heading->named_coordinates();
    if (row.fields.size() == heading->fields.size())
    {
      TableRow reduced = row;
      reduced.keep_only(columns);
      if (!reduced.is_numeric())
        return;
      if (!is_used && reduced.fields != row.fields)
        outline.notes.push_back("x and y taken from columns " + std::to_string(columns[0] + 1) +
                                " and " + std::to_string(columns[1] + 1));
      row = reduced;
      is_used = true;
    }
    else if (row.is_numeric() ? is_used : heading->fields.size() > 2 && row.is_mostly_numeric())
      throw outline.error(row.line, row.quoted() + " does not fit the " +
                                        std::to_string(heading->fields.size()) +
                                        " columns named on line " + std::to_string(heading->line) +
                                        ". Fill in each of them.");
    else if (row.is_numeric())
      heading.reset();
  }

private:
  std::optional<TableRow> heading;
  bool is_used = false;
};

/// A title may start with whole numbers, as in "63 412 modified".
bool is_damaged_point(const TableRow &row, const bool may_be_title)
{
  return row.resembles_point() &&
         !(may_be_title && row.has_only_counts() && row.text.find('.') == std::string::npos);
}

bool is_table_heading(const TableRow &row)
{
  return row.names_both_surfaces() && boost::all(row.text, !boost::is_digit());
}

std::string title_in(const std::string &line)
{
  return boost::trim_right_copy_if(
      boost::trim_left_copy_if(boost::starts_with(line, "Name,") ? line.substr(5) : line,
                               boost::is_any_of("#!%/\",; ")),
      boost::is_any_of("\",; "));
}

/// The numeric rows, and the first row of each stretch of text that follows one of them.
TableRows numeric_rows(const std::vector<std::string> &lines, Outline &outline)
{
  TableRows rows;
  ColumnHeading heading;
  std::size_t n_points = 0;
  bool follows_label = false;
  for (unsigned int line = 1; line <= lines.size(); ++line)
  {
    TableRow row(lines[line - 1], line);
    const bool follows_text = !rows.empty() && !rows.back().is_numeric();
    const bool is_heading = heading.take(row);
    if (!is_heading && (!follows_text || row.is_numeric()))
      heading.apply(row, outline);
    if (row.is_numeric())
    {
      if (++n_points > most_points)
        throw outline.error(line, "there are more than " + std::to_string(most_points) +
                                      " points. Thin them out: a few hundred are enough.");
      // Longer rows are refused later, and must not fill the memory first.
      if (row.fields.size() > most_columns)
        throw not_a_point(row, outline);
      rows.push_back(row);
      follows_label = false;
    }
    else if (row.is_placeholder())
      outline.warn(line, row.quoted() + " has no ordinate and is skipped.");
    else if (is_damaged_point(row, rows.empty() && outline.title.empty()))
      throw not_a_point(row, outline);
    else if (rows.empty() && outline.title.empty() && !is_heading && !is_table_heading(row))
      outline.title = title_in(lines[line - 1]);
    else if (row.is_surface_label())
      follows_label = true;
    else if (!rows.empty() && !follows_text && !row.fields.empty() &&
             !(is_heading && follows_label))
      rows.push_back(row);
  }
  if (!rows.empty() && !rows.back().is_numeric())
  {
    outline.notes.push_back("the text from line " + std::to_string(rows.back().line) +
                            " on ignored");
    rows.pop_back();
  }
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
                          " numbers. Keep two columns, x and y, or name the columns in a heading "
                          "such as 'n x y' or 'x y_upper y_lower'.");
}

/// Tables bracket estimated values, and spreadsheets negative ones.
void require_plain_signs(const std::vector<TableRow> &rows, const unsigned int y,
                         const Outline &outline)
{
  if (std::any_of(rows.begin(), rows.end(),
                  [&](const TableRow &row) { return row.numbers[y] < 0; }))
    return;
  for (const TableRow &row : rows)
    if (row.fields[y][0] == '(' && row.numbers[y] > 0)
      throw outline.error(row.line, "'" + row.fields[y] +
                                        "' may or may not be negative. Write it without brackets, "
                                        "with a minus sign if it is.");
}

/**
 * The last decimal place of the coordinates in some unit. Taken from the values, since files are
 * often padded with zeros, printed from single precision, or given one more digit at a few points
 * of the nose.
 */
double decimal_resolution(const std::vector<OutlinePoint> &points, const double unit)
{
  for (int n_places = 0; n_places <= 10; ++n_places)
  {
    const double scale = std::pow(10., n_places) / unit;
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

void take_points(const TableRows &rows, Outline &outline)
{
  const auto [x, y] = coordinate_columns(rows, outline);
  require_plain_signs(rows, y, outline);
  double rear = 0;
  for (const TableRow &row : rows)
  {
    outline.points.push_back({{row.numbers[x], row.numbers[y]}, row.line});
    rear = std::max(rear, row.numbers[x]);
  }
  // A file in millimetres is often a rounded table in chords, multiplied.
  outline.resolution = decimal_resolution(outline.points, 1);
  if (const double scaled = rear > 1e-30 ? decimal_resolution(outline.points, rear) : 0;
      scaled > 1.5 * outline.resolution && scaled < 2e-4 * rear)
    outline.resolution = scaled;
}

/// MSES parts elements by the row "999. 999.". In millimetres that may be a point among others.
bool parts_elements(const TableRows &rows, const std::size_t i)
{
  const Point2 mark(999, 999);
  const auto is_near = [&](const std::size_t j)
  {
    return j < rows.size() && rows[j].is_numeric() && rows[j].point() != mark &&
           rows[j].point().distance(mark) < 100;
  };
  return rows[i].is_numeric() && rows[i].point() == mark && !is_near(i - 1) && !is_near(i + 1);
}

std::vector<std::string> checked_lines(const std::string_view bytes, const Outline &outline)
{
  constexpr std::ptrdiff_t most_lines = 500000;
  for (const char line_end : {'\n', '\r'})
    if (std::count(bytes.begin(), bytes.end(), line_end) > most_lines)
      throw outline.error("there are more than " + std::to_string(most_lines) +
                          " lines. Give the points of one outline.");
  std::vector<std::string> lines = text_lines(bytes, outline.file_name);
  if (std::all_of(lines.begin(), lines.end(), [](const std::string &line) { return line.empty(); }))
    throw outline.error("the file is empty. List the points of the outline, x and y on each line.");
  for (unsigned int line = 1; line <= lines.size(); ++line)
    if (lines[line - 1].size() > longest_line)
      throw outline.error(line, "this line is longer than " + std::to_string(longest_line) +
                                    " characters. Write one point a line.");
  return lines;
}
} // namespace

Outline parse_table(const std::string_view bytes, const std::string &file_name)
{
  Outline outline;
  outline.file_name = file_name;
  std::vector<std::string> lines = checked_lines(bytes, outline);
  // A heading may call the second coordinate a radius.
  static const std::regex radius(R"(\b(r|radius)\b)", std::regex::icase);
  for (std::size_t k = 0; k < lines.size() && !TableRow(lines[k], 0).is_numeric(); ++k)
    if (const std::string renamed = std::regex_replace(lines[k].substr(0, 500), radius, "y");
        lines[k].size() <= 500 && TableRow(renamed, 0).named_coordinates())
      lines[k] = renamed;
  TableRows rows = numeric_rows(lines, outline);
  if (!rows.empty() && rows[0].numbers == std::vector<double>{rows.size() - 1.})
    rows.erase(rows.begin());
  for (const TableRow &row : rows)
    if (!row.is_numeric())
      throw outline.error(row.line, row.quoted() + " lies between the points. Remove it.");
  if (rows.size() < 2)
    throw outline.error("there are fewer than two points. Write two numbers on each line.");
  take_points(rows, outline);
  return outline;
}

std::vector<Outline> parse_coordinates(const std::string_view bytes, const std::string &file_name)
{
  Outline outline;
  outline.file_name = file_name;
  std::vector<std::string> lines = checked_lines(bytes, outline);
  keep_aerodyn_outline(lines, outline);
  const TableRows rows = numeric_rows(lines, outline);
  std::vector<Outline> elements;
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end + 1)
  {
    for (end = first; end < rows.size() && !parts_elements(rows, end);)
      ++end;
    const unsigned int line_before = first > 0 ? rows[first - 1].line : 0;
    if (first < end && !rows[first].is_numeric())
      outline.title = title_in(rows[first++].text);
    if (first == end)
      continue;
    if (elements.size() == most_outlines)
      throw outline.error(rows[first].line, "there are more than " + std::to_string(most_outlines) +
                                                " elements. Leave some out.");
    outline.separator_line = end < rows.size() ? rows[end].line : line_before;
    TableRows own(rows.begin() + first, rows.begin() + end);
    Outline &element = elements.emplace_back(outline);
    keep_outline_block(own, element);
    remove_leading_row(own, lines, element);
    unfold_surface_table(own, lines, element);
    take_points(own, element);
    outline.title = elements[0].title;
    outline.notes.clear();
    outline.warnings.clear();
  }
  if (elements.empty())
    throw outline.error("no line holds a point. List the outline with x and y on each line, from "
                        "the trailing edge round the nose and back.");
  return elements;
}
} // namespace fulmar::internal
