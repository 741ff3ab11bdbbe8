#pragma once

#include "geometry/sections/outline.h"
#include "table_row.h"

// The ways in which files arrange their rows. Each step throws InputError.

namespace fulmar::internal
{
using TableRows = std::vector<TableRow>;

inline InputError not_a_point(const TableRow &row, const Outline &outline)
{
  return outline.error(row.line, row.quoted() + " is not a point. Write two numbers, x and y, or "
                                                "start the line with # to skip it.");
}

/// In a file for AeroDyn, blanks all lines but those of the outline.
void keep_aerodyn_outline(std::vector<std::string> &lines, Outline &outline);

/**
 * Leaves the one block of rows that is an outline, where the others are lines along its chord. Text
 * between blocks is given as a row that is not numeric, and none of those is left.
 */
void keep_outline_block(TableRows &rows, Outline &outline);

/// Removes a first row that is no point: grid limits, Lednicer's counts, or a title of numbers.
void remove_leading_row(TableRows &rows, const std::vector<std::string> &lines, Outline &outline);

/// Turns a table with both surfaces on each row into one loop. Leaves any other rows as they are.
void unfold_surface_table(TableRows &rows, const std::vector<std::string> &lines, Outline &outline);
} // namespace fulmar::internal
