#pragma once

#include <cmath>

/// The Gaussian bump's channel, and the grading of its grids.
namespace fulmar::internal::bump
{
constexpr double half_length = 1.5;
constexpr double ceiling_height = 0.8;
constexpr double steepness = 25;

inline double floor_height(const double x)
{
  return 0.0625 * std::exp(-steepness * x * x);
}

/// The fraction of the length at a fraction of the columns, which crowd toward the bump.
inline double along(const double fraction)
{
  const double s = 2 * fraction - 1;
  return 0.5 + s * (1 + s * s) / 4;
}

/// The same for the height and the rows.
inline double up(const double fraction)
{
  return fraction * (1 + fraction) / 2;
}
} // namespace fulmar::internal::bump
