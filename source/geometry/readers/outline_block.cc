#include <cmath>
#include <functional>

#include "coordinate_layouts.h"

namespace fulmar::internal
{
namespace
{
/// A run of numeric rows, measured by its first two columns.
struct RowBlock
{
  void add(const TableRow &row, const std::size_t index)
  {
    const Point2 point = row.point();
    if (n_rows++ == 0)
    {
      first = index;
      start = low = high = end = point;
    }
    travel += std::abs(point[0] - end[0]);
    end = point;
    for (unsigned int axis = 0; axis < 2; ++axis)
    {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }

  double width() const { return high[0] - low[0]; }

  /// A loop covers its width twice, and two surfaces with the jump between them three times.
  bool has_two_surfaces() const
  {
    return n_rows > 3 && travel > (start.distance(end) < 0.25 * width() ? 1.8 : 2.8) * width();
  }

  /// Whether this runs once from one end of an outline to the other, as a camber line does.
  bool runs_along(const RowBlock &outline) const
  {
    const double margin = 0.01 * outline.width();
    for (unsigned int axis = 0; axis < 2; ++axis)
      if (low[axis] < outline.low[axis] - margin || high[axis] > outline.high[axis] + margin)
        return false;
    return travel < width() + margin && width() > 0.9 * outline.width();
  }

  std::size_t first = 0;
  std::size_t n_rows = 0;
  Point2 start;
  Point2 end;
  Point2 low;
  Point2 high;

  /// The sum of all steps in x.
  double travel = 0;
};

/// Text parts the blocks. Where there is none, any skipped line does.
std::vector<RowBlock> row_blocks(const TableRows &rows, const bool has_text)
{
  std::vector<RowBlock> blocks;
  for (std::size_t i = 0; i < rows.size(); ++i)
  {
    if (!rows[i].is_numeric())
      continue;
    if (blocks.empty() ||
        (has_text ? !rows[i - 1].is_numeric() : rows[i].line > rows[i - 1].line + 1))
      blocks.emplace_back();
    blocks.back().add(rows[i], i);
  }
  return blocks;
}
} // namespace

void keep_outline_block(TableRows &rows, Outline &outline)
{
  const auto text = std::find_if_not(rows.begin(), rows.end(), std::mem_fn(&TableRow::is_numeric));
  const std::vector<RowBlock> blocks = row_blocks(rows, text != rows.end());
  const auto is_outline = std::mem_fn(&RowBlock::has_two_surfaces);
  const auto kept = std::find_if(blocks.begin(), blocks.end(), is_outline);
  if (blocks.size() > 1 && kept != blocks.end())
  {
    const auto second = std::find_if(kept + 1, blocks.end(), is_outline);
    if (second != blocks.end() && (text != rows.end() || rows[kept->first].numbers.size() == 2))
      throw outline.error(rows[second->first].line,
                          "a second outline starts here. Keep one, or put the line '999. 999.' "
                          "between them if they are elements of one airfoil.");
    if (std::all_of(blocks.begin(), blocks.end(),
                    [&](const RowBlock &block)
                    { return &block == &*kept || block.runs_along(*kept); }))
    {
      rows = TableRows(rows.begin() + kept->first, rows.begin() + kept->first + kept->n_rows);
      outline.notes.push_back("the outline taken from lines " + std::to_string(rows[0].line) +
                              " to " + std::to_string(rows.back().line) + ", and " +
                              counted(blocks.size() - 1, "line", "lines") +
                              " along its chord ignored");
      return;
    }
  }
  if (text != rows.end())
    throw not_a_point(*text, outline);
}
} // namespace fulmar::internal
