#include <boost/algorithm/string/predicate.hpp>

#include <cmath>

#include "coordinate_layouts.h"

namespace fulmar::internal
{
namespace
{
/// AeroDyn takes its moments about this point.
void skip_reference_point(const TableRow &row, Outline &outline)
{
  const std::string name = "the reference point " + rounded(row.point());
  if (row.point() == Point2(0.25, 0))
    outline.notes.push_back(name + " on line " + std::to_string(row.line) + " ignored");
  else
    outline.warn(row.line,
                 name + " is not used. For moments about it, set Geometry/Moment centre.");
}

/// How the first row lies to the points that follow it.
struct LeadingRow
{
  explicit LeadingRow(const TableRows &rows)
      : offset(rows[0].point() - rows[1].point()),
        seam(rows.back().point().distance(rows[1].point())), n_others(rows.size() - 1)
  {
    for (std::size_t i = 2; i < rows.size(); ++i)
    {
      extent = std::max(extent, rows[i].point().distance(rows[1].point()));
      longest_step = std::max(longest_step, rows[i].point().distance(rows[i - 1].point()));
    }
  }

  /// Whether the others make a loop, without a jump from one surface to the next.
  bool precedes_loop() const
  {
    return n_others >= 9 && seam < 0.15 * extent && longest_step < 0.8 * extent;
  }

  bool is_apart() const { return offset.norm() >= 0.25 * extent; }

  /// Whether it lies where the trailing edge of a coarse outline could.
  bool may_be_tail() const
  {
    return offset[0] > 0 && offset[0] < extent && std::abs(offset[1]) < 0.25 * extent;
  }

  Vector2 offset;
  double seam;
  std::size_t n_others;
  double extent = 0;
  double longest_step = 0;
};

/// Whether a line above the rows starts with their number.
bool are_counted(const TableRows &rows, const std::vector<std::string> &lines)
{
  for (unsigned int line = rows[0].line - 1; line > 0 && line + 10 > rows[0].line; --line)
    if (TableRow(lines[line - 1], line).numbers == std::vector<double>{1. * rows.size()})
      return true;
  return false;
}

void remove_numeric_title(TableRows &rows, Outline &outline)
{
  if (outline.title.empty())
    outline.title = rows[0].text;
  else
    outline.warn(rows[0].line, rows[0].quoted() +
                                   " is skipped: it is no point, and does not count "
                                   "the " +
                                   std::to_string(rows.size() - 1) + " that follow.");
  rows.erase(rows.begin());
}

/// Lednicer's format begins with the number of points on each surface.
void remove_counts_or_title(TableRows &rows, const LeadingRow &first, Outline &outline)
{
  const auto &counts = rows[0].numbers;
  const bool adds_up = counts.size() == 2 && counts[0] + counts[1] == first.n_others;
  // Whole coordinates differ from counts by lying next to the following point. In millimetres,
  // counts lie near the nose too. Then both surfaces start at the next point.
  const auto starts_second_surface = [&]
  {
    return rows[1 + static_cast<std::size_t>(counts[0])].point().distance(rows[1].point()) <
           0.05 * first.extent;
  };
  if (!first.is_apart() && !(adds_up && starts_second_surface()))
    return;
  if (adds_up)
    rows.erase(rows.begin());
  else if (first.precedes_loop() && !first.may_be_tail())
    remove_numeric_title(rows, outline);
  else if (counts.size() == 2)
    throw outline.error(rows[0].line,
                        rows[0].quoted() + " announces " + rounded(counts[0] + counts[1]) +
                            " points, but " + std::to_string(first.n_others) +
                            " follow. Correct the counts, or add the missing points. If it is a "
                            "title, start it with #.");
}
} // namespace

void keep_aerodyn_outline(std::vector<std::string> &lines, Outline &outline)
{
  unsigned int line = 0;
  const auto next_row = [&]
  {
    TableRow row("", line);
    for (; row.fields.empty() && line < lines.size(); ++line)
      row = TableRow(lines[line], line + 1);
    return row;
  };
  const auto is_count = [](const std::string &text)
  {
    if (!boost::icontains(text, "NumCoords"))
      return false;
    const std::vector<std::string> fields = TableRow(text, 0).fields;
    return fields.size() > 1 &&
           std::any_of(fields.begin() + 1, fields.end(),
                       [](const std::string &field) { return boost::iequals(field, "NumCoords"); });
  };
  line = std::find_if(lines.begin(), lines.end(), is_count) - lines.begin();
  if (line == lines.size())
    return;

  const TableRow count = next_row();
  if (count.numbers.empty() || !(count.numbers[0] > 1))
    throw outline.error(count.line, count.quoted() + " says that this file for AeroDyn holds no "
                                                     "outline. Give the file of the coordinates.");
  const TableRow reference = next_row();
  if (!reference.is_numeric())
    throw outline.error(count.line,
                        "no reference point follows NumCoords. Add one, such as 0.25 0.");
  std::size_t n_rows = 1;
  unsigned int last_line = reference.line;
  for (TableRow row = next_row(); row.is_numeric(); row = next_row(), ++n_rows)
    last_line = row.line;
  if (count.numbers[0] != n_rows)
    throw outline.error(count.line, count.quoted() + " announces " + rounded(count.numbers[0]) +
                                        " points with the reference point, but " +
                                        std::to_string(n_rows) + " follow, up to line " +
                                        std::to_string(last_line) +
                                        ". Correct the count, or the points.");
  skip_reference_point(reference, outline);
  lines.resize(last_line);
  std::fill_n(lines.begin(), reference.line, "");
}

void remove_leading_row(TableRows &rows, const std::vector<std::string> &lines, Outline &outline)
{
  // Files for ISES and MSES give the limits of their grid below the title.
  if (rows.size() > 1 && rows[1].numbers.size() == 2 &&
      (rows[0].numbers.size() == 4 || rows[0].numbers.size() == 5))
  {
    outline.notes.push_back("the grid limits on line " + std::to_string(rows[0].line) + " ignored");
    rows.erase(rows.begin());
  }
  if (rows.size() < 4 || rows[0].numbers == rows.back().numbers)
    return;

  const LeadingRow first(rows);
  const std::size_t width = rows[0].numbers.size();
  if (rows[0].has_only_counts() && (width == 2 || width != rows[1].numbers.size()))
    remove_counts_or_title(rows, first, outline);
  else if (width == 2 && first.is_apart() && first.offset[0] < 0 &&
           first.offset.norm() < 1.1 * first.extent && first.precedes_loop() &&
           are_counted(rows, lines))
  {
    skip_reference_point(rows[0], outline);
    rows.erase(rows.begin());
  }
}
} // namespace fulmar::internal
