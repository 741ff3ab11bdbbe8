#pragma once

#include <fulmar/internal/shape_table.h>

#include <tuple>

#include "lanes.h"

namespace fulmar::internal
{
/**
 * A ShapeTable in padded rows, along the points and along the functions. Vector registers run along
 * those rows, so they are full for any number of components.
 *
 * A field's values have a padded row for each component, and so have its integrals.
 */
template <typename Number>
struct PackedTable
{
  /// Of the rows `first`, `first + step`, ...
  PackedTable(const ShapeTable &table, unsigned int first, unsigned int step);

  /// The values of the first `n_used` functions' part of a field.
  template <std::size_t m>
  void evaluate(const Number *coefficients, Number *values,
                const unsigned int n_used = ShapeTable::all) const
  {
    combine<m, false>(by_functions.data(), padded(n_points), n_points,
                      std::min(n_used, n_functions), coefficients, n_functions, values);
  }

  /// Adds the integrals against at least the first `n_used` functions.
  template <std::size_t m>
  void integrate(const Number *values, Number *integrals,
                 const unsigned int n_used = ShapeTable::all) const
  {
    combine<m, true>(by_points.data(), padded(n_functions), std::min(n_used, n_functions), n_points,
                     values, padded(n_points), integrals);
  }

  const Number *row(const std::size_t point) const
  {
    return &by_points[point * padded(n_functions)];
  }

  unsigned int n_points;
  unsigned int n_functions;
  AlignedNumbers<Number> by_points;
  AlignedNumbers<Number> by_functions;

private:
  /// For each component, the sum of a table's rows times its factors.
  template <std::size_t m, bool adds>
  static void combine(const Number *table, const std::size_t width, const std::size_t n_wanted,
                      const std::size_t n_terms, const Number *factors,
                      const std::size_t factor_stride, Number *result)
  {
    constexpr std::size_t lanes = n_lanes<Number>;
    std::size_t first = 0;
    for (; first + lanes < n_wanted; first += 2 * lanes)
      combine_strip<m, adds, 2>(table + first, width, n_terms, factors, factor_stride,
                                result + first);
    if (first < n_wanted)
      combine_strip<m, adds, 1>(table + first, width, n_terms, factors, factor_stride,
                                result + first);
  }

  template <std::size_t m, bool adds, std::size_t n>
  [[gnu::always_inline]] static void combine_strip(const Number *table, const std::size_t width,
                                                   const std::size_t n_terms, const Number *factors,
                                                   const std::size_t factor_stride, Number *result)
  {
    const auto place = [&](const std::size_t k)
    { return result + k / n * width + k % n * n_lanes<Number>; };
    Lanes<Number> sums[m * n];
#pragma GCC unroll 16
    for (std::size_t k = 0; k < m * n; ++k)
      sums[k] = adds ? load_lanes<Number>(place(k)) : Lanes<Number>{};
    for (std::size_t term = 0; term < n_terms; ++term, table += width)
    {
#pragma GCC unroll 16
      for (std::size_t k = 0; k < m * n; ++k)
        sums[k] += load_lanes<Number>(table + k % n * n_lanes<Number>) *
                   factors[k / n * factor_stride + term];
    }
#pragma GCC unroll 16
    for (std::size_t k = 0; k < m * n; ++k)
      store_lanes(sums[k], place(k));
  }
};

/// A table in both precisions. One of gradients has a part for each direction.
struct PackedTables
{
  std::tuple<std::vector<PackedTable<float>>, std::vector<PackedTable<double>>> parts;
};

/// Gives a table its packed form, unless it has one. Its entries must not change afterwards.
void pack(const ShapeTable &table, unsigned int n_directions = 1);

template <typename Number>
const PackedTable<Number> &packed(const ShapeTable &table, const unsigned int direction = 0)
{
  return std::get<std::vector<PackedTable<Number>>>(table.packed->parts)[direction];
}

/// Copies m padded rows of n numbers without their gaps. It may write a register beyond them.
template <std::size_t m, typename Number>
void close_gaps(const std::size_t n, const Number *rows, Number *result)
{
  for (std::size_t c = 0; c < m; ++c)
    for (std::size_t i = 0; i < n; i += n_lanes<Number>)
      store_lanes(load_lanes<Number>(rows + c * padded(n) + i), result + c * n + i);
}
} // namespace fulmar::internal
