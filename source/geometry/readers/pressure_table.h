#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace fulmar::internal
{
/// The pressure coefficients along one side of a section, by rising x.
struct SidePressures
{
  std::vector<double> stations;
  std::vector<double> pressures;
};

/// The upper side, and then the lower.
using PressureTable = std::array<SidePressures, 2>;

/**
 * Reads the columns that a heading names x and cp, or else "x cp" or "x y cp". The rows run along
 * one side and then the other, each either way. The upper comes first, unless a column y says
 * otherwise. Each side has 4 stations or more, and the table at most 100,000 lines. Throws
 * InputError.
 */
PressureTable parse_pressures(std::string_view bytes, const std::string &file_name);
} // namespace fulmar::internal
