#include "pressure_table.h"

#include <fulmar/base/errors.h>

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <cmath>

#include "base/text_lines.h"
#include "table_row.h"

namespace fulmar::internal
{
namespace
{
struct PressureRow
{
  double x;
  double y;
  double cp;
  unsigned int line;
};

/// Where a table has its three numbers.
struct PressureColumns
{
  std::size_t count = 0;
  std::optional<std::size_t> x{};
  std::optional<std::size_t> y{};
  std::optional<std::size_t> cp{};
};

InputError pressure_error(const std::string &file_name, const unsigned int line,
                          const std::string &text)
{
  InputError error(file_name + ", line " + std::to_string(line) + ": " + text);
  return error;
}

/// XFOIL writes its heading as a comment.
std::optional<PressureColumns> named_pressure_columns(const std::string &line)
{
  const std::vector<std::string> names =
      TableRow(boost::trim_left_copy_if(line, boost::is_any_of("#%! ")), 0).column_names();
  PressureColumns columns{names.size()};
  for (std::size_t k = 0; k < names.size(); ++k)
    if (const std::string name = boost::to_lower_copy(names[k]); name == "x" || name == "x/c")
      columns.x = k;
    else if (name == "y" || name == "y/c")
      columns.y = k;
    else if (name == "cp" || name == "c_p" || name == "pressure_coefficient")
      columns.cp = k;
  return columns.x && columns.cp ? std::optional(columns) : std::nullopt;
}

/// For a table without a heading.
PressureColumns usual_pressure_columns(const TableRow &first, const std::string &file_name)
{
  const std::size_t count = first.fields.size();
  if (count < 2 || count > 3)
    throw pressure_error(
        file_name, first.line,
        "there are not two or three columns. Name two of them x and cp in a heading.");
  return {count, 0, count == 3 ? std::optional<std::size_t>(1) : std::nullopt, count - 1};
}

/// Other columns may hold anything.
PressureRow pressure_row(const TableRow &row, const PressureColumns &columns,
                         const std::string &file_name)
{
  const auto refusal = [&](const std::string &fault)
  { return pressure_error(file_name, row.line, row.quoted() + fault); };
  if (row.fields.size() != columns.count)
    throw refusal(" should have " + std::to_string(columns.count) +
                  " numbers. Correct or remove it.");
  const auto number = [&](const std::size_t column)
  {
    TableRow own = row;
    own.keep_only({{column, column}});
    // A spreadsheet's brackets may stand for a minus sign.
    if (!own.is_numeric() || own.fields[0][0] == '(')
      throw refusal(" is not a row of plain numbers. Correct or remove it.");
    return own.numbers[0];
  };
  const PressureRow read{number(*columns.x), columns.y ? number(*columns.y) : 0,
                         number(*columns.cp), row.line};
  if (!(std::abs(read.x) < 1e100 && std::abs(read.y) < 1e100 && read.cp > -100 && read.cp < 3))
    throw refusal(" has no station and pressure coefficient. That lies between -100 and 3.");
  return read;
}

std::vector<PressureRow> pressure_rows(const std::vector<std::string> &lines,
                                       const std::string &file_name)
{
  std::vector<PressureRow> rows;
  std::optional<PressureColumns> columns;
  for (unsigned int line = 1; line <= lines.size(); ++line)
  {
    const TableRow row(lines[line - 1], line);
    if (const auto named =
            row.is_numeric() ? std::nullopt : named_pressure_columns(lines[line - 1]);
        named && rows.empty())
      columns = named;
    else if (row.fields.empty() || named)
      continue;
    else if (row.names_both_surfaces() ||
             (rows.empty() && row.is_surface_label() && boost::icontains(row.text, "lower")))
      throw pressure_error(file_name, line,
                           "give the rows of the upper side, and then those of the lower.");
    else if (row.named_coordinates())
      throw pressure_error(file_name, line,
                           "the heading names no pressures. Call their column cp.");
    else if (row.is_numeric() || row.resembles_point() ||
             (columns && (row.is_mostly_numeric() || !row.is_surface_label())))
    {
      columns = columns ? *columns : usual_pressure_columns(row, file_name);
      rows.push_back(pressure_row(row, *columns, file_name));
    }
  }
  return rows;
}

using PressureRows = std::vector<PressureRow>::const_iterator;

/// The end of the rows whose x keeps rising, or keeps falling.
PressureRows end_of_side(const PressureRows first, const PressureRows end)
{
  const auto rises = [](const PressureRow &a, const PressureRow &b) { return a.x < b.x; };
  const auto falls = [](const PressureRow &a, const PressureRow &b) { return a.x > b.x; };
  return std::max(std::is_sorted_until(first, end, rises), std::is_sorted_until(first, end, falls));
}

/// The mean of y over x, which is higher on the upper side.
double mean_height(const PressureRows first, const PressureRows end)
{
  double sum = 0;
  for (PressureRows row = first; row + 1 != end; ++row)
    sum += (row[1].x - row->x) * (row[1].y + row->y) / 2;
  return sum / (end[-1].x - first->x);
}
} // namespace

PressureTable parse_pressures(const std::string_view bytes, const std::string &file_name)
{
  constexpr std::ptrdiff_t most_lines = 100000;
  for (const char line_end : {'\n', '\r'})
    if (std::count(bytes.begin(), bytes.end(), line_end) > most_lines)
      throw InputError(file_name + ": there are more than " + std::to_string(most_lines) +
                       " lines. Give the pressures of one section.");
  const std::vector<PressureRow> rows = pressure_rows(text_lines(bytes, file_name), file_name);
  const std::array<PressureRows, 3> ends = {
      {rows.begin(), end_of_side(rows.begin(), rows.end()), rows.end()}};
  if (const PressureRows third = end_of_side(ends[1], rows.end()); third != rows.end())
    throw pressure_error(
        file_name, third->line,
        "x turns a second time. Give the rows along one side, and then along the other.");

  PressureTable table;
  for (unsigned int k = 0; k < 2; ++k)
  {
    std::vector<PressureRow> side(ends[k], ends[k + 1]);
    std::stable_sort(side.begin(), side.end(),
                     [](const PressureRow &a, const PressureRow &b) { return a.x < b.x; });
    for (const PressureRow &row : side)
      if (table[k].stations.empty() || row.x > table[k].stations.back())
      {
        table[k].stations.push_back(row.x);
        table[k].pressures.push_back(row.cp);
      }
    if (table[k].stations.size() < 4)
      throw InputError(file_name + ": a side has fewer than 4 stations. Give rows of x and cp "
                                   "along both sides of the section.");
  }
  if (mean_height(ends[0], ends[1]) < mean_height(ends[1], ends[2]))
    std::swap(table[0], table[1]);
  return table;
}
} // namespace fulmar::internal
