#include "dense_blocks.h"

#include "dense.h"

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
    padded = (n + lanes - 1) / lanes * lanes;
    tests.resize(std::max(tests.size(), m * test_stride() + lanes));
    trials.resize(std::max<std::size_t>(trials.size(), n_trials * n_points));
    functions.resize(max_terms * padded);
  }

  /// Adds \f$\sum_k t_{ki} C_k \varphi_j\f$, with test functions t and trial functions phi.
  template <std::size_t n_terms>
  void add_point(const std::array<const double *, n_terms> &test_functions,
                 const std::array<const PointMatrix<m> *, n_terms> &matrices, const Number sign,
                 const double *trial_functions)
  {
    for (unsigned int k = 0; k < n_terms; ++k)
      std::copy_n(test_functions[k], n, &functions[k * padded]);
    for (unsigned int b = 0; b < m; ++b)
      for (unsigned int a = 0; a < m; ++a)
      {
        std::array<Number, n_terms> factors;
#pragma GCC unroll 4
        for (unsigned int k = 0; k < n_terms; ++k)
          factors[k] = sign * Number((*matrices[k])[a][b]);
        write_column(factors, &tests[b * test_stride() + (point * m + a) * n]);
      }
    std::copy_n(trial_functions, n_trials, &trials[point * n_trials]);
    ++point;
  }

  void add_trace(const ShapeTable &test, const PointMatrix<m> *matrices, const Number sign,
                 const ShapeTable &trial)
  {
    for (unsigned int q = 0; q < test.n_points; ++q)
      add_point<1>({{&test(q, 0)}}, {{&matrices[q]}}, sign, &trial(q, 0));
  }

  void finish(Number *block) const
  {
    const unsigned int size = m * n;
    std::fill_n(block, size * m * n_trials, 0);
    for (unsigned int b = 0; b < m; ++b)
      dense::add_product_with_transpose<Number>({&tests[b * test_stride()], size, n_points},
                                                {trials.data(), n_trials, n_points},
                                                {block + b * n_trials * size, size, n_trials});
  }

private:
  static constexpr unsigned int lanes = 32 / sizeof(Number);
  static constexpr unsigned int max_terms = 4;

  std::size_t test_stride() const
  {
    return m * n * n_points + lanes;
  }

  /// Whole vector registers are written. What spills over is replaced by the next column.
  template <std::size_t n_terms>
  void write_column(const std::array<Number, n_terms> &factors, Number *column) const
  {
    const Number *source = functions.data();
    for (std::size_t first = 0; first < padded; first += lanes)
#pragma omp simd
      for (std::size_t lane = 0; lane < lanes; ++lane)
      {
        Number sum = 0;
#pragma GCC unroll 4
        for (unsigned int k = 0; k < n_terms; ++k)
          sum += factors[k] * source[k * padded + first + lane];
        column[first + lane] = sum;
      }
  }

  unsigned int n = 0;
  unsigned int n_trials = 0;
  unsigned int n_points = 0;
  unsigned int point = 0;
  std::size_t padded = 0;
  std::vector<Number> functions;
  std::vector<Number> tests;
  std::vector<Number> trials;
};

template <unsigned int dim, typename Number, std::size_t m>
void add_interior(const BlockMatrix<m> &matrix, const unsigned int i,
                  BlockBuilder<Number, m> &builder)
{
  const BlockLayout::Block &block = matrix.layout().blocks[i];
  std::array<const double *, dim + 1> tests;
  std::array<const PointMatrix<m> *, dim + 1> matrices;
  PointMatrix<m> mass{};
  matrices[dim] = &mass;
  for (unsigned int q = 0; q < block.values->n_points; ++q)
  {
    for (unsigned int d = 0; d < dim; ++d)
    {
      tests[d] = &(*block.gradients)(q * dim + d, 0);
      matrices[d] = &matrix.interior_matrices(i)[q * dim + d];
    }
    tests[dim] = &(*block.values)(q, 0);
    mass = matrix.between_values(i, q);
    builder.add_point(tests, matrices, 1, tests[dim]);
  }
}
} // namespace

template <typename Number, std::size_t m>
void write_diagonal_block(const BlockMatrix<m> &matrix, const unsigned int i, Number *entries,
                          const unsigned int n_modes)
{
  const BlockLayout &layout = matrix.layout();
  const BlockLayout::Block &block = layout.blocks[i];
  const unsigned int n_all = block.values->n_functions;
  const unsigned int n = std::min(n_modes, n_all);
  unsigned int n_points = block.values->n_points;
  for (const BlockLayout::Link &link : block.links)
    n_points += layout.couplings[link.coupling].n_points();
  for (const BlockLayout::Border &border : block.borders)
    n_points += border.trace->n_points;

  thread_local BlockBuilder<Number, m> builder;
  builder.begin(n, n, n_points);
  if (block.gradients->n_points == 2 * block.values->n_points)
    add_interior<2>(matrix, i, builder);
  else
    add_interior<3>(matrix, i, builder);
  for (const BlockLayout::Link &link : block.links)
  {
    const ShapeTable &trace = *layout.couplings[link.coupling].traces[link.side];
    builder.add_trace(trace, matrix.point_matrices(link.coupling, 1 - link.side), -1, trace);
  }
  for (const BlockLayout::Border &border : block.borders)
    builder.add_trace(*border.trace, matrix.border_matrices(border), 1, *border.trace);
  builder.finish(entries);

  if (const std::vector<double> &term = matrix.dense_terms[i]; !term.empty())
    for (unsigned int b = 0; b < m; ++b)
      for (unsigned int column = b * n_all; column < b * n_all + n; ++column)
        for (unsigned int a = 0; a < m; ++a)
          for (unsigned int row = a * n_all; row < a * n_all + n; ++row)
            *entries++ += term[column * block.size + row];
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
