#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

#include "outline.h"
#include "table_row.h"

namespace fulmar::internal
{
namespace
{
constexpr std::size_t most_points = 100000;
constexpr std::size_t longest_line = 10000;

/// Reduces rows to x and y, where a heading above them tells which columns those are.
class ColumnHeading
{
public:
  void apply(TableRow &row, Outline &outline)
  {
    if (!is_used && row.numbers.empty() && row.named_coordinates())
    {
      heading = row;
      // A unit in brackets belongs to the name before it.
      auto &names = heading->fields;
      names.erase(std::remove_if(names.begin(), names.end(),
                                 [](const std::string &name)
                                 { return name[0] == '(' || name[0] == '['; }),
                  names.end());
      return;
    }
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
  ColumnHeading heading;
  for (unsigned int line = 1; line <= lines.size(); ++line)
  {
    if (lines[line - 1].size() > longest_line)
      throw outline.error(line, "this line is longer than " + std::to_string(longest_line) +
                                    " characters. Write one point a line.");
    TableRow row(lines[line - 1], line);
    if (!remark)
      heading.apply(row, outline);
    if (row.is_numeric())
    {
      if (remark)
        throw unreadable(*remark);
      if (rows.size() == most_points)
        throw outline.error(line, "there are more than " + std::to_string(most_points) +
                                      " points. Thin them out: a few hundred are enough.");
      // Longer rows are refused later, and must not fill the memory first.
      if (row.fields.size() > 5)
        throw unreadable(row);
      rows.push_back(row);
    }
    else if (row.is_placeholder())
      outline.warn(line, row.quoted() + " has no ordinate and is skipped.");
    else if (row.resembles_point())
      throw unreadable(row);
    else if (rows.empty() && outline.title.empty() && !row.named_coordinates())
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
  if (rows.size() < 4 || counts.size() != 2 || counts == rows.back().numbers ||
      std::any_of(counts.begin(), counts.end(),
                  [](double n) { return n < 2 || n != std::floor(n); }))
    return;

  // Whole coordinates differ from counts by lying next to the following point.
  const auto point = [&](std::size_t i) { return Point2(rows[i].numbers[0], rows[i].numbers[1]); };
  double extent = 0;
  for (std::size_t i = 2; i < rows.size(); ++i)
    extent = std::max(extent, point(i).distance(point(1)));
  const double gap = point(0).distance(point(1));
  const bool adds_up = counts[0] + counts[1] == rows.size() - 1.;
  // In millimetres, counts lie nearer the nose. Then both surfaces start at the next point.
  const auto starts_second_surface = [&]
  { return point(1 + static_cast<std::size_t>(counts[0])).distance(point(1)) < 0.05 * extent; };
  if (gap < 0.25 * extent && !(adds_up && starts_second_surface()))
    return;
  if (!adds_up)
    throw outline.error(rows[0].line,
                        rows[0].quoted() + " announces " + rounded(counts[0] + counts[1]) +
                            " points, but " + std::to_string(rows.size() - 1) +
                            " follow. Correct the counts, or add the missing points.");
  rows.erase(rows.begin());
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
  return outline;
}
} // namespace fulmar::internal
