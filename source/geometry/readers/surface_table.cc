#include <boost/algorithm/string.hpp>

#include <cmath>

#include "coordinate_layouts.h"

namespace fulmar::internal
{
namespace
{
/// What the two lines of text above a table say of its columns.
struct TableHeading
{
  TableHeading(const TableRow &first, const std::vector<std::string> &lines)
  {
    std::string text;
    unsigned int n_read = 0;
    for (unsigned int line = first.line - 1; line > 0 && n_read < 2; --line)
    {
      const TableRow row(boost::trim_left_copy_if(lines[line - 1], boost::is_any_of("#!%/ ")),
                         line);
      if (!boost::all(row.text, !boost::is_alpha()) && n_read++ == 0)
        names = row.column_names();
      text += row.text + ' ';
    }
    names_both_surfaces = TableRow(text, 0).names_both_surfaces();
  }

  std::vector<std::string> names;
  bool names_both_surfaces = false;
};

bool names_no_coordinate(const std::string &name)
{
  static const std::array words = {"camber", "mean", "thick", "slope", "cp", "dy", "mach", "vel"};
  return std::any_of(words.begin(), words.end(),
                     [&](const char *word) { return boost::icontains(name, word); }) ||
         boost::iequals(name, "yc") || boost::iequals(name, "yt");
}

/// Whether a column only rises or only falls, as the stations of one surface do.
bool holds_stations(const TableRows &rows, const std::size_t column)
{
  // A cambered nose bulges a little ahead of its first station.
  const double span = rows.back().numbers[column] - rows[0].numbers[column];
  double travel = 0;
  for (std::size_t i = 1; i < rows.size(); ++i)
    travel += std::abs(rows[i].numbers[column] - rows[i - 1].numbers[column]);
  return travel < 1.02 * std::abs(span);
}

/// The columns of x and y of each surface, among three or four.
using SurfaceColumns = std::array<std::array<std::size_t, 2>, 2>;

std::optional<SurfaceColumns> surface_columns(const TableRows &rows,
                                              const std::vector<std::size_t> &columns)
{
  const auto span = [&](const std::size_t i)
  { return rows.back().numbers[columns[i]] - rows[0].numbers[columns[i]]; };
  const auto is_x = [&](const std::size_t i)
  { return holds_stations(rows, columns[i]) && std::abs(span(i)) > 0.5 * std::abs(span(0)); };
  if (columns.size() < 3 || columns.size() > 4 || !is_x(0))
    return std::nullopt;
  if (columns.size() == 3)
    return {{{{{columns[0], columns[1]}}, {{columns[0], columns[2]}}}}};
  if (is_x(1) == is_x(2))
    return std::nullopt;
  const std::size_t other_x = is_x(1) ? 1 : 2;
  return {{{{{columns[0], columns[3 - other_x]}}, {{columns[other_x], columns[3]}}}}};
}

/// Two surfaces, each from the nose to the tail, and the upper first.
std::array<TableRows, 2> split_surfaces(const TableRows &rows, const TableRows &short_rows,
                                        const SurfaceColumns &columns)
{
  std::array<TableRows, 2> surfaces;
  std::array<double, 2> spans{};
  for (unsigned int side = 0; side < 2; ++side)
  {
    for (const TableRow &row : rows)
      surfaces[side].emplace_back(row).keep_only(columns[side]);
    spans[side] = surfaces[side].back().numbers[0] - surfaces[side][0].numbers[0];
  }
  // Where one surface has more points, its last ones stand alone.
  TableRows &unfinished = surfaces[std::abs(spans[0]) < std::abs(spans[1]) ? 0 : 1];
  unfinished.insert(unfinished.end(), short_rows.begin(), short_rows.end());

  std::array<double, 2> areas{};
  for (unsigned int side = 0; side < 2; ++side)
  {
    TableRows &surface = surfaces[side];
    if (spans[side] < 0)
      std::reverse(surface.begin(), surface.end());
    for (std::size_t i = 1; i < surface.size(); ++i)
      areas[side] += (surface[i].numbers[0] - surface[i - 1].numbers[0]) *
                     (surface[i].numbers[1] + surface[i - 1].numbers[1]);
  }
  if (areas[0] < areas[1])
    std::swap(surfaces[0], surfaces[1]);
  return surfaces;
}

/// The first height of a surface over its nose that is not zero.
double first_rise(const TableRows &surface)
{
  for (const TableRow &row : surface)
    if (row.numbers[1] != surface[0].numbers[1])
      return row.numbers[1] - surface[0].numbers[1];
  return 0;
}

bool counts_rows(const TableRows &rows)
{
  return rows.back().numbers[0] - rows[0].numbers[0] == rows.size() - 1.;
}
} // namespace

void unfold_surface_table(TableRows &rows, const std::vector<std::string> &lines, Outline &outline)
{
  const std::size_t width = rows[0].numbers.size();
  const auto end = std::find_if(rows.begin(), rows.end(),
                                [&](const TableRow &row) { return row.numbers.size() != width; });
  const auto is_pair = [&](const TableRow &row) { return width == 4 && row.numbers.size() == 2; };
  if (width < 3 || end - rows.begin() < 3 || !std::all_of(end, rows.end(), is_pair))
    return;
  const TableRows whole(rows.begin(), end);

  const TableHeading heading(rows[0], lines);
  std::vector<std::size_t> used;
  for (std::size_t column = 0; column < width; ++column)
    if (heading.names.size() != width || !names_no_coordinate(heading.names[column]))
      used.push_back(column);
  const auto columns = surface_columns(whole, used);
  if (!columns || (end != rows.end() && used.size() != 4))
    return;
  const auto [upper, lower] = split_surfaces(whole, {end, rows.end()}, *columns);

  // Camber and thickness, or a second surface without its sign, both rise from the nose.
  const bool parts_at_nose = first_rise(upper) > 0 && first_rise(lower) < 0;
  if (!heading.names_both_surfaces)
  {
    const bool names_others =
        heading.names.size() > width &&
        std::count_if(heading.names.begin(), heading.names.end(), names_no_coordinate) > 1;
    if (!parts_at_nose || names_others || counts_rows(whole))
      return;
    outline.warn(rows[0].line,
                 "the columns are taken for the upper and the lower surface. If "
                 "they are, a heading such as 'x y_upper y_lower' ends this warning.");
  }
  else if (first_rise(lower) > 0)
    outline.warn(lower[0].line, "the lower surface rises from the nose. Check that its ordinates "
                                "have their minus signs.");

  // A damaged first row passes for a heading.
  if (lower[0].numbers != upper[0].numbers && upper[0].numbers[0] == lower[0].numbers[0])
    outline.warn(rows[0].line, "the surfaces start apart, with no row for the nose. Check that the "
                               "line above is not a damaged one.");

  rows.assign(upper.rbegin(), upper.rend());
  rows.insert(rows.end(), lower.begin() + (lower[0].numbers == upper[0].numbers), lower.end());
  outline.notes.emplace_back("both surfaces on each row");
}
} // namespace fulmar::internal
