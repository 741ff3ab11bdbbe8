#include "bernstein_patch.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "curved_triangle.h"

namespace fulmar::internal
{
namespace
{
/// Branch and bound, on a stack of sub-patches that grows from the patch's own storage.
class MinimumSearch
{
public:
  explicit MinimumSearch(BernsteinPatch patch)
      : n_rows(patch.n_rows), n_columns(patch.n_columns), size(n_rows * n_columns),
        stack(std::move(patch.coefficients))
  {
  }

  /// Bounds the patch in a slot of the stack, and overwrites that slot and those above it.
  double bound(const unsigned int slot, const unsigned int depth)
  {
    const double *patch = &stack[slot * size];
    least_value = std::min(
        {least_value, patch[0], patch[n_columns - 1], patch[size - n_columns], patch[size - 1]});
    const double least_coefficient = *std::min_element(patch, patch + size);
    const double slack = 0.01 * std::max(std::abs(least_value), 0.1);
    if (!(least_coefficient < least_value - slack) || depth == max_depth)
      return least_coefficient;

    bisect(slot);
    const double first = bound(slot + 1, depth + 1);
    return std::min(first, bound(slot, depth + 1));
  }

private:
  static constexpr unsigned int max_depth = 24;

  /// The lines of coefficients that run in one direction.
  struct Lines
  {
    unsigned int count, gap, length, stride;
  };

  /// How far the coefficients can lie from the polynomial on account of one direction.
  static double roughness(const double *patch, const Lines &lines)
  {
    double largest = 0;
    for (unsigned int line = 0; line < lines.count; ++line)
      for (unsigned int i = 2; i < lines.length; ++i)
      {
        const double *entry = patch + line * lines.gap + (i - 2) * lines.stride;
        largest = std::max(largest,
                           std::abs(entry[0] - 2 * entry[lines.stride] + entry[2 * lines.stride]));
      }
    return largest * lines.length;
  }

  /// De Casteljau's algorithm. The half that looks lower goes on top, to be searched first.
  void bisect(const unsigned int slot)
  {
    stack.resize(std::max<std::size_t>(stack.size(), (slot + 2) * size));
    double *const last = &stack[slot * size];
    double *const first = last + size;
    const Lines rows{n_rows, n_columns, n_columns, 1};
    const Lines columns{n_columns, 1, n_rows, n_columns};
    const Lines lines = roughness(last, rows) > roughness(last, columns) ? rows : columns;
    for (unsigned int line = 0; line < lines.count; ++line)
    {
      double *const entries = last + line * lines.gap;
      for (unsigned int level = 0; level < lines.length; ++level)
      {
        first[line * lines.gap + level * lines.stride] = entries[0];
        for (unsigned int i = 0; i + level + 1 < lines.length; ++i)
          entries[i * lines.stride] =
              (entries[i * lines.stride] + entries[(i + 1) * lines.stride]) / 2;
      }
    }
    if (std::min_element(last, first + size) < first)
      std::swap_ranges(last, first, first);
  }

  unsigned int n_rows;
  unsigned int n_columns;
  unsigned int size;
  std::vector<double> stack;
  double least_value = std::numeric_limits<double>::infinity();
};

constexpr auto pascal_triangle = []
{
  constexpr unsigned int n_rows = 2 * max_geometry_degree + 1;
  std::array<std::array<double, n_rows>, n_rows> rows{};
  for (unsigned int n = 0; n < n_rows; ++n)
    for (unsigned int k = 0; k <= n; ++k)
      rows[n][k] = k == 0 ? 1 : rows[n - 1][k - 1] + rows[n - 1][k];
  return rows;
}();
} // namespace

double certified_minimum(BernsteinPatch patch)
{
  return MinimumSearch(std::move(patch)).bound(0, 0);
}

double binomial_coefficient(const unsigned int n, const unsigned int k)
{
  return pascal_triangle[n][k];
}
} // namespace fulmar::internal
