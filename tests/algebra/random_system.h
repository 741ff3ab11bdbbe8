#pragma once

#include <fulmar/algebra/block_matrix.h>

#include <deal.II/lac/full_matrix.h>

#include <deque>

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

  explicit RandomSystem(const Graph &graph) : layout(make_layout(graph)), matrix(layout)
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

  BlockLayout make_layout(const Graph &graph)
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

    for (const auto &pair : graph)
    {
      const unsigned int n_points = 1 + random.below(5);
      for (const unsigned int block : pair)
        for (double &entry : traces.emplace_back(n_points, result.blocks[block].size / m).entries)
          entry = random();
      result.add_coupling(pair, {{&traces[traces.size() - 2], &traces.back()}});
    }
    return result;
  }

  void fill_diagonal(const unsigned int index)
  {
    const BlockLayout::Block &block = layout.blocks[index];
    double *entry = matrix.diagonal(index);
    for (unsigned int j = 0; j < block.size; ++j)
      for (unsigned int i = 0; i < block.size; ++i)
        dense(block.offset + i, block.offset + j) = *entry++ = random() + (i == j ? 10 : 0);
  }

  void fill_coupling(const unsigned int index, const unsigned int side)
  {
    const BlockLayout::Coupling &coupling = layout.couplings[index];
    const BlockLayout::Block &rows = layout.blocks[coupling.blocks[side]];
    const BlockLayout::Block &columns = layout.blocks[coupling.blocks[1 - side]];
    const ShapeTable &test = *coupling.traces[side];
    const ShapeTable &trial = *coupling.traces[1 - side];
    for (unsigned int q = 0; q < coupling.n_points(); ++q)
    {
      PointMatrix<m> &point_matrix = matrix.point_matrices(index, side)[q];
      for (auto &row : point_matrix)
        row = random.values<m>();
      for (unsigned int i = 0; i < rows.size; ++i)
        for (unsigned int j = 0; j < columns.size; ++j)
          dense(rows.offset + i, columns.offset + j) +=
              test(q, i % test.n_functions) *
              point_matrix[i / test.n_functions][j / trial.n_functions] *
              trial(q, j % trial.n_functions);
    }
  }

  tests::RandomNumbers random;
  std::deque<ShapeTable> traces;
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
