#pragma once

#include "algebra/block_matrix.h"
#include "packed_table.h"

namespace fulmar::internal
{
/**
 * Assembles a diagonal block whose n <= `wide` test functions fit in one register. The n x n part
 * of each pair of components stays in registers through all points, so nothing else is written.
 */
template <typename Number, std::size_t m, std::size_t wide>
class NarrowBlock
{
public:
  NarrowBlock(const BlockMatrix<m> &matrix, const unsigned int index)
      : matrix(matrix), index(index), block(matrix.layout().blocks[index])
  {
  }

  /// By columns, for the first n functions.
  void write(const std::size_t n, Number *entries) const
  {
    Lanes<Number> parts[m * m + n_pairs][wide];
    for (std::size_t first = 0; first < m * m; first += n_pairs)
      sum_pairs(first, &parts[first]);
    if (matrix.has_mass(index))
      add_mass(parts);

    // The next part replaces a register's excess.
    const Number *const end = entries + m * m * n * n;
    for (std::size_t b = 0; b < m; ++b)
      for (std::size_t j = 0; j < n; ++j)
#pragma GCC unroll 8
        for (std::size_t a = 0; a < m; ++a, entries += n)
          if (entries + n_lanes<Number> <= end)
            store_lanes(parts[a * m + b][j], entries);
          else
            std::memcpy(entries, &parts[a * m + b][j], n * sizeof(Number));
  }

private:
  /// So many pairs of components are summed at once, in three quarters of the registers.
  static constexpr std::size_t n_pairs = std::clamp<std::size_t>(3 * n_registers / 4 / wide, 1, m);

  using Sums = Lanes<Number>[n_pairs][wide];

  /// sums += `sign` \f$\sum_q \sum_k t_{ki} C_k \varphi_j\f$, for the pairs from `first` on.
  template <int sign, std::size_t n_terms>
  [[gnu::always_inline]] static void
  add_points(const std::array<const PackedTable<Number> *, n_terms> &tests,
             const std::array<PointMatrices<m>, n_terms> &matrices,
             const PackedTable<Number> &trials, const std::size_t first, Sums &sums)
  {
    const std::size_t n_points = trials.n_points;
    const std::size_t width = padded(trials.n_functions);
    const Number *functions = trials.row(0);
    const Number *rows[n_terms];
#pragma GCC unroll 4
    for (std::size_t term = 0; term < n_terms; ++term)
      rows[term] = tests[term]->row(0);
    std::size_t starts[n_pairs];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < n_pairs; ++k)
      starts[k] = std::min(first + k, m * m - 1) * n_points;

    for (std::size_t q = 0; q < n_points; ++q, functions += width)
    {
      Lanes<Number> columns[n_pairs];
#pragma GCC unroll 16
      for (std::size_t k = 0; k < n_terms * n_pairs; ++k)
      {
        const std::size_t term = k / n_pairs;
        const Lanes<Number> product =
            matrices[term].numbers.template get<Number>(starts[k % n_pairs] + q) *
            load_lanes<Number>(rows[term] + q * width);
        columns[k % n_pairs] = term == 0 ? product : columns[k % n_pairs] + product;
      }
#pragma GCC unroll 32
      for (std::size_t k = 0; k < wide * n_pairs; ++k)
        if constexpr (sign > 0)
          sums[k % n_pairs][k / n_pairs] += columns[k % n_pairs] * functions[k / n_pairs];
        else
          sums[k % n_pairs][k / n_pairs] -= columns[k % n_pairs] * functions[k / n_pairs];
    }
  }

  template <std::size_t dim>
  [[gnu::always_inline]] void add_interior(const std::size_t first, Sums &sums) const
  {
    std::array<const PackedTable<Number> *, dim> gradients;
    std::array<PointMatrices<m>, dim> matrices;
#pragma GCC unroll 4
    for (unsigned int d = 0; d < dim; ++d)
    {
      gradients[d] = &packed<Number>(*block.gradients, d);
      matrices[d] = matrix.interior_matrices(index, d);
    }
    add_points<1>(gradients, matrices, packed<Number>(*block.values), first, sums);
  }

  void sum_pairs(const std::size_t first, Lanes<Number> (*parts)[wide]) const
  {
    Sums sums;
#pragma GCC unroll 32
    for (std::size_t k = 0; k < n_pairs * wide; ++k)
      sums[k / wide][k % wide] = Lanes<Number>{};
    if (block.gradients->n_points == 2 * block.values->n_points)
      add_interior<2>(first, sums);
    else
      add_interior<3>(first, sums);
    for (const BlockLayout::Link &link : block.links)
    {
      const PackedTable<Number> &trace =
          packed<Number>(*matrix.layout().couplings[link.coupling].traces[link.side]);
      add_points<-1, 1>({{&trace}}, {{matrix.point_matrices(link.coupling, 1 - link.side)}}, trace,
                        first, sums);
    }
    for (const BlockLayout::Border &border : block.borders)
    {
      const PackedTable<Number> &trace = packed<Number>(*border.trace);
      add_points<1, 1>({{&trace}}, {{matrix.border_matrices(border)}}, trace, first, sums);
    }
#pragma GCC unroll 32
    for (std::size_t k = 0; k < n_pairs * wide; ++k)
      parts[k / wide][k % wide] = sums[k / wide][k % wide];
  }

  /// Without a reaction, the mass is the same for each component.
  void add_mass(Lanes<Number> (*parts)[wide]) const
  {
    const PackedTable<Number> &values = packed<Number>(*block.values);
    const double *masses = matrix.masses(index);
    Lanes<Number> sums[wide] = {};
    for (std::size_t q = 0; q < values.n_points; ++q)
    {
      const Lanes<Number> column = Number(masses[q]) * load_lanes<Number>(values.row(q));
#pragma GCC unroll 16
      for (std::size_t j = 0; j < wide; ++j)
        sums[j] += column * values.row(q)[j];
    }
    for (std::size_t a = 0; a < m; ++a)
#pragma GCC unroll 16
      for (std::size_t j = 0; j < wide; ++j)
        parts[a * m + a][j] += sums[j];
  }

  const BlockMatrix<m> &matrix;
  unsigned int index;
  const BlockLayout::Block &block;
};

/// Writes a diagonal block without its dense term, unless it is too wide or has a reaction.
template <typename Number, std::size_t m, std::size_t wide = 4>
bool write_narrow_block(const BlockMatrix<m> &matrix, const unsigned int index, const std::size_t n,
                        Number *entries)
{
  constexpr std::size_t lanes = n_lanes<Number>;
  if (n > lanes || !matrix.reactions[index].empty())
    return false;
  // These widths are the numbers of modes that low degrees have.
  if constexpr (wide < lanes)
    if (n > wide)
      return write_narrow_block < Number, m,
             wide == 4   ? 6
             : wide == 6 ? 10
                         : lanes > (matrix, index, n, entries);
  NarrowBlock<Number, m, std::min(wide, lanes)>(matrix, index).write(n, entries);
  return true;
}
} // namespace fulmar::internal
