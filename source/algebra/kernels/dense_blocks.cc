#include "dense_blocks.h"

#include "dense.h"
#include "narrow_blocks.h"

namespace fulmar::internal
{
namespace
{
/**
 * A block as a sum over points. Each point brings a test column for each trial component, and a
 * row of trial functions; m dense products then sum them.
 */
template <typename Number, std::size_t m>
class BlockBuilder
{
public:
  void begin(const unsigned int n_test_functions, const unsigned int n_trial_functions,
             const unsigned int n_all_points)
  {
    n = n_test_functions;
    n_trials = n_trial_functions;
    n_points = n_all_points;
    point = 0;
    column_size = padded(m * n) + most_lanes;
    tests.resize(std::max(tests.size(), m * column_size * n_points));
    trials.resize(std::max<std::size_t>(trials.size(), padded(n_trials) * n_points));
  }

  /// Adds \f$\sum_k t_{ki} C_k \varphi_j\f$, with test functions t and trial functions phi.
  template <std::size_t n_terms, typename Entry>
  [[gnu::always_inline]] void add_point(const std::array<const Number *, n_terms> &test_functions,
                                        const Entry &entry, const Number *trial_functions)
  {
    // Whole registers are written, the last first, so that the next component replaces its excess.
    const std::size_t size = n;
    const std::size_t stride = column_size * n_points;
    Number *const first = &tests[point * column_size];
    for (std::size_t i = (size - 1) / lanes * lanes; i < size; i -= lanes)
    {
      Lanes<Number> functions[n_terms];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < n_terms; ++k)
        functions[k] = load_lanes<Number>(test_functions[k] + i);
      for (std::size_t a = 0; a < m; ++a)
#pragma GCC unroll 8
        for (std::size_t b = 0; b < m; ++b)
        {
          Lanes<Number> sum = entry(0, a, b) * functions[0];
#pragma GCC unroll 4
          for (std::size_t k = 1; k < n_terms; ++k)
            sum += entry(k, a, b) * functions[k];
          store_lanes(sum, first + b * stride + a * size + i);
        }
    }
    Number *const row = &trials[point * padded(n_trials)];
    for (std::size_t j = 0, end = n_trials; j < end; j += lanes)
      store_lanes(trial_sign * load_lanes<Number>(trial_functions + j), row + j);
    ++point;
  }

  void add_trace(const ShapeTable &test, const PointMatrices<m> matrices, const Number sign,
                 const ShapeTable &trial)
  {
    trial_sign = sign;
    const PackedTable<Number> &test_rows = packed<Number>(test);
    const PackedTable<Number> &trial_rows = packed<Number>(trial);
    for (unsigned int q = 0; q < test.n_points; ++q)
      add_point<1>(
          {{test_rows.row(q)}},
          [&](std::size_t /*term*/, const std::size_t a, const std::size_t b)
          { return matrices.template entry<Number>(q, a, b); },
          trial_rows.row(q));
  }

  template <unsigned int dim>
  void add_interior(const BlockMatrix<m> &matrix, const unsigned int i)
  {
    const BlockLayout::Block &block = matrix.layout().blocks[i];
    std::array<PointMatrices<m>, dim> matrices;
    for (unsigned int d = 0; d < dim; ++d)
      matrices[d] = matrix.interior_matrices(i, d);
    std::array<PointVector<m, Number>, m> mass{};
    trial_sign = 1;
    for (unsigned int q = 0; q < block.values->n_points; ++q)
    {
      std::array<const Number *, dim + 1> functions;
      for (unsigned int d = 0; d < dim; ++d)
        functions[d] = packed<Number>(*block.gradients, d).row(q);
      functions[dim] = packed<Number>(*block.values).row(q);
      for (unsigned int a = 0; a < m; ++a)
        mass[a][a] = matrix.masses(i)[q];
      if (!matrix.reactions[i].empty())
        for (unsigned int a = 0; a < m; ++a)
          for (unsigned int b = 0; b < m; ++b)
            mass[a][b] = matrix.reactions[i][q][a][b] + (a == b ? matrix.masses(i)[q] : 0);
      add_point(
          functions,
          [&](const std::size_t d, const std::size_t a, const std::size_t b)
          { return d == dim ? mass[a][b] : matrices[d].template entry<Number>(q, a, b); },
          functions[dim]);
    }
  }

  void finish(Number *block) const
  {
    const unsigned int size = m * n;
    for (unsigned int b = 0; b < m; ++b)
      dense::multiply_with_transpose<Number>(
          {&tests[b * column_size * n_points], size, n_points, column_size},
          {trials.data(), n_trials, n_points, padded(n_trials)},
          {block + b * n_trials * size, size, n_trials});
  }

private:
  static constexpr std::size_t lanes = n_lanes<Number>;

  unsigned int n = 0;
  unsigned int n_trials = 0;
  unsigned int n_points = 0;
  unsigned int point = 0;
  std::size_t column_size = 0;
  Number trial_sign = 1;
  AlignedNumbers<Number> tests;
  AlignedNumbers<Number> trials;
};

template <typename Number, std::size_t m>
void write_wide_block(const BlockMatrix<m> &matrix, const unsigned int i, const unsigned int n,
                      Number *entries)
{
  const BlockLayout &layout = matrix.layout();
  const BlockLayout::Block &block = layout.blocks[i];
  unsigned int n_points = block.values->n_points;
  for (const BlockLayout::Link &link : block.links)
    n_points += layout.couplings[link.coupling].n_points();
  for (const BlockLayout::Border &border : block.borders)
    n_points += border.trace->n_points;

  thread_local BlockBuilder<Number, m> builder;
  builder.begin(n, n, n_points);
  if (block.n_directions() == 2)
    builder.template add_interior<2>(matrix, i);
  else
    builder.template add_interior<3>(matrix, i);
  for (const BlockLayout::Link &link : block.links)
  {
    const ShapeTable &trace = *layout.couplings[link.coupling].traces[link.side];
    builder.add_trace(trace, matrix.point_matrices(link.coupling, 1 - link.side), -1, trace);
  }
  for (const BlockLayout::Border &border : block.borders)
    builder.add_trace(*border.trace, matrix.border_matrices(border), 1, *border.trace);
  builder.finish(entries);
}
} // namespace

template <typename Number, std::size_t m>
void write_diagonal_block(const BlockMatrix<m> &matrix, const unsigned int i, Number *entries,
                          const unsigned int n_modes)
{
  const BlockLayout::Block &block = matrix.layout().blocks[i];
  const unsigned int n_all = block.values->n_functions;
  const unsigned int n = std::min(n_modes, n_all);
  if (!write_narrow_block(matrix, i, n, entries))
    write_wide_block(matrix, i, n, entries);

  if (const DenseTerm &term = matrix.dense_terms[i]; !term.empty())
    for (unsigned int b = 0; b < m; ++b)
      for (unsigned int column = b * n_all; column < b * n_all + n; ++column)
        for (unsigned int a = 0; a < m; ++a, entries += n)
#pragma omp simd
          for (std::size_t row = 0; row < n; ++row)
            entries[row] += term.entry<Number>(column * block.size + a * n_all + row);
}

template <typename Number, std::size_t m>
void write_link_block(const BlockMatrix<m> &matrix, const BlockLayout::Link &link, Number *entries,
                      const unsigned int n_modes)
{
  const auto &traces = matrix.layout().couplings[link.coupling].traces;
  const ShapeTable &test = *traces[link.side];
  const ShapeTable &trial = *traces[1 - link.side];
  thread_local BlockBuilder<Number, m> builder;
  builder.begin(std::min(n_modes, test.n_functions), std::min(n_modes, trial.n_functions),
                test.n_points);
  builder.add_trace(test, matrix.point_matrices(link.coupling, link.side), 1, trial);
  builder.finish(entries);
}

template void write_diagonal_block(const BlockMatrix<4> &, unsigned int, float *, unsigned int);
template void write_diagonal_block(const BlockMatrix<4> &, unsigned int, double *, unsigned int);
template void write_link_block(const BlockMatrix<4> &, const BlockLayout::Link &, float *,
                               unsigned int);

template void write_diagonal_block(const BlockMatrix<5> &, unsigned int, float *, unsigned int);
template void write_diagonal_block(const BlockMatrix<5> &, unsigned int, double *, unsigned int);
template void write_link_block(const BlockMatrix<5> &, const BlockLayout::Link &, float *,
                               unsigned int);
} // namespace fulmar::internal
