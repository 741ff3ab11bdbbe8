#pragma once

#include <deal.II/lac/full_matrix.h>

#include <deque>

#include "algebra/block_matrix.h"
#include "support/closeness.h"
#include "support/random_numbers.h"

namespace fulmar::internal
{
using tests::are_close;

/// Which blocks are coupled. Each number up to the largest must occur.
using Graph = std::vector<std::array<unsigned int, 2>>;

inline Graph grid_graph(const unsigned int n)
{
  Graph graph;
  for (unsigned int k = 0; k < n * n; ++k)
  {
    if (k % n > 0)
      graph.push_back({{k, k - 1}});
    if (k >= n)
      graph.push_back({{k - n, k}});
  }
  return graph;
}

/// A regular matrix with blocks of mixed sizes, and a dense copy made from the definition.
class RandomSystem
{
public:
  static constexpr unsigned int m = 4;

  explicit RandomSystem(const Graph &graph, const unsigned int least_face_points = 1)
      : layout(make_layout(graph, least_face_points)), matrix(layout)
  {
    dense.reinit(layout.partitioner->size(), layout.partitioner->size());
    for (unsigned int block = 0; block < layout.n_owned_blocks; ++block)
      fill_diagonal(block);
    for (unsigned int coupling = 0; coupling < layout.couplings.size(); ++coupling)
      for (unsigned int side = 0; side < 2; ++side)
        fill_coupling(coupling, side);
  }

  void add_rank_one_term()
  {
    const Vector column = random_vector();
    const Vector row = random_vector();
    matrix.rank_one = {column, row};
    for (unsigned int i = 0; i < dense.m(); ++i)
      for (unsigned int j = 0; j < dense.n(); ++j)
        dense(i, j) += column[i] * row[j];
  }

  Vector zero_vector() const { return Vector(layout.partitioner); }

  /// Nonzero in the first modes of each component only.
  Vector random_vector(const unsigned int n_modes = dealii::numbers::invalid_unsigned_int)
  {
    Vector x = zero_vector();
    for (double &entry : x)
      entry = random();
    return leading_part(x, n_modes);
  }

  Vector leading_part(Vector x, const unsigned int n_modes) const
  {
    for (const BlockLayout::Block &block : layout.blocks)
      for (unsigned int i = 0; i < block.size; ++i)
        if (i % (block.size / m) >= n_modes)
          x[block.offset + i] = 0;
    return x;
  }

  Vector dense_product(const Vector &x, const bool transposed) const
  {
    Vector result = zero_vector();
    for (unsigned int i = 0; i < dense.m(); ++i)
      result[i] = dense_row_product(i, x.begin(), transposed);
    return result;
  }

private:
  double dense_row_product(const unsigned int i, const double *x, const bool transposed) const
  {
    double sum = 0;
    for (unsigned int j = 0; j < dense.n(); ++j)
      sum += (transposed ? dense(j, i) : dense(i, j)) * x[j];
    return sum;
  }

  BlockLayout make_layout(const Graph &graph, const unsigned int least_face_points)
  {
    BlockLayout result;
    for (const auto &pair : graph)
      result.n_owned_blocks = std::max({result.n_owned_blocks, pair[0] + 1, pair[1] + 1});
    unsigned int size = 0;
    for (unsigned int k = 0; k < result.n_owned_blocks; ++k)
    {
      BlockLayout::Block &block = result.blocks.emplace_back();
      block.offset = size;
      block.size = m * (1 + random.below(11));
      size += block.size;
    }
    result.partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(size);

    const auto table = [&](const unsigned int n_points, const unsigned int block) -> ShapeTable &
    {
      for (double &entry : tables.emplace_back(n_points, result.blocks[block].size / m).entries)
        entry = random();
      return tables.back();
    };
    for (unsigned int block = 0; block < result.n_owned_blocks; ++block)
    {
      const unsigned int n_points = 1 + random.below(12);
      const ShapeTable &values = table(n_points, block);
      result.set_interior(block, values, table((2 + block % 2) * n_points, block));
      for (unsigned int k = 0; k < block % 3; ++k)
        result.add_border(block, table(2 + k, block));
    }
    for (const auto &pair : graph)
    {
      const unsigned int n_points = least_face_points + random.below(5);
      result.add_coupling(pair, {{&table(n_points, pair[0]), &table(n_points, pair[1])}});
    }
    return result;
  }

  PointMatrix<m> fill_point(PointMatrices<m> matrices, const unsigned int point)
  {
    PointMatrix<m> result;
    for (auto &row : result)
      row = random.values<m>();
    matrices.set(point, result);
    return result;
  }

  /// Adds the product of a row of test functions, a point's matrix and a row of trial functions.
  void add_point(const unsigned int row_block, const double *tests,
                 const PointMatrix<m> &point_matrix, const unsigned int column_block,
                 const double *trials)
  {
    const BlockLayout::Block &rows = layout.blocks[row_block];
    const BlockLayout::Block &columns = layout.blocks[column_block];
    const unsigned int n_tests = rows.size / m;
    const unsigned int n_trials = columns.size / m;
    for (unsigned int i = 0; i < rows.size; ++i)
      for (unsigned int j = 0; j < columns.size; ++j)
        dense(rows.offset + i, columns.offset + j) +=
            tests[i % n_tests] * point_matrix[i / n_tests][j / n_trials] * trials[j % n_trials];
  }

  void fill_diagonal(const unsigned int k)
  {
    const BlockLayout::Block &block = layout.blocks[k];
    std::vector<double> term;
    for (unsigned int j = 0; j < block.size; ++j)
      for (unsigned int i = 0; i < block.size; ++i)
        dense(block.offset + i, block.offset + j) = term.emplace_back(random() + (i == j ? 20 : 0));
    matrix.dense_terms[k].assign(term, block.size, m);

    const ShapeTable &values = *block.values;
    const unsigned int n_directions = block.n_directions();
    for (unsigned int r = 0; r < block.gradients->n_points; ++r)
      add_point(k, &(*block.gradients)(r, 0),
                fill_point(matrix.interior_matrices(k, r % n_directions), r / n_directions), k,
                &values(r / n_directions, 0));
    for (unsigned int q = 0; q < values.n_points; ++q)
    {
      PointMatrix<m> mass{};
      for (unsigned int c = 0; c < m; ++c)
        mass[c][c] = matrix.masses(k)[q] = k % 4 * 0.1 * q;
      add_point(k, &values(q, 0), mass, k, &values(q, 0));
    }
    for (const BlockLayout::Border &border : block.borders)
      for (unsigned int q = 0; q < border.trace->n_points; ++q)
        add_point(k, &(*border.trace)(q, 0), fill_point(matrix.border_matrices(border), q), k,
                  &(*border.trace)(q, 0));
  }

  void fill_coupling(const unsigned int index, const unsigned int side)
  {
    const BlockLayout::Coupling &coupling = layout.couplings[index];
    const unsigned int own = coupling.blocks[side];
    const unsigned int other = coupling.blocks[1 - side];
    for (unsigned int q = 0; q < coupling.n_points(); ++q)
    {
      const PointMatrix<m> inflow = fill_point(matrix.point_matrices(index, side), q);
      const double *trials = &(*coupling.traces[1 - side])(q, 0);
      add_point(own, &(*coupling.traces[side])(q, 0), inflow, other, trials);
      add_point(other, trials, scaled(-1, inflow), other, trials);
    }
  }

  tests::RandomNumbers random;
  std::deque<ShapeTable> tables;
  dealii::FullMatrix<double> dense;

public:
  const BlockLayout layout;
  BlockMatrix<m> matrix;
};

/// A suite that runs for a matrix and for its transpose.
class BothWays : public testing::TestWithParam<bool>
{
protected:
  const bool transposed = GetParam();
};

inline std::string way_name(const testing::TestParamInfo<bool> &way)
{
  return way.param ? "Transposed" : "Plain";
}
} // namespace fulmar::internal
