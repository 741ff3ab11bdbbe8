#include <fulmar/algebra/dense.h>
#include <fulmar/algebra/sparse_block_lu.h>

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

#include <algorithm>

#include "mixed_products.h"

namespace fulmar::internal
{
namespace
{
template <typename Entry>
std::vector<unsigned int> minimum_degree_positions(const unsigned int n_rows,
                                                   const std::vector<Entry> &entries)
{
  std::vector<Eigen::Triplet<float>> triplets;
  triplets.reserve(entries.size());
  for (const Entry &entry : entries)
    triplets.emplace_back(entry.row, entry.column, 1);
  Eigen::SparseMatrix<float> pattern(n_rows, n_rows);
  pattern.setFromTriplets(triplets.begin(), triplets.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(pattern, order);

  std::vector<unsigned int> positions(n_rows);
  for (unsigned int k = 0; k < n_rows; ++k)
    positions[order.indices()[k]] = k;
  return positions;
}

/// c += a b
template <unsigned int size>
void add_block_product(const float *a, const float *b, float *c)
{
  dense::add_product<float>({a, size, size}, {b, size, size}, {c, size, size});
}

/// A x or A^T x, in double precision.
template <unsigned int size>
Eigen::Matrix<double, size, 1> block_times(const float *block, const bool transposed,
                                           const double *x)
{
  Eigen::Matrix<double, size, 1> result = Eigen::Matrix<double, size, 1>::Zero();
  if (transposed)
    mixed::add_column_dots<size>(block, size, 0, size, x, result.data());
  else
    mixed::add_columns<size>(block, size, 0, size, x, result.data());
  return result;
}
} // namespace

template <unsigned int size>
SparseBlockLu<size>::SparseBlockLu(const unsigned int n_rows, const std::vector<Entry> &entries)
    : positions(minimum_degree_positions(n_rows, entries)), inverse_pivots(n_rows)
{
  find_pattern(entries);
  lower.resize(later.size());
  upper.resize(later.size());
  for (const Entry &entry : entries)
  {
    const unsigned int row = positions[entry.row];
    const unsigned int column = positions[entry.column];
    const auto [first, second] = std::minmax(row, column);
    const std::size_t index =
        std::lower_bound(later.begin() + starts[first], later.begin() + starts[first + 1], second) -
        later.begin();
    (row == column  ? inverse_pivots[row]
     : row > column ? lower[index]
                    : upper[index]) = entry.block;
  }
  factorize();
}

template <unsigned int size>
void SparseBlockLu<size>::find_pattern(const std::vector<Entry> &entries)
{
  std::vector<std::vector<unsigned int>> pending(positions.size());
  for (const Entry &entry : entries)
    if (positions[entry.row] < positions[entry.column])
      pending[positions[entry.row]].push_back(positions[entry.column]);

  // The first pivot that one meets inherits all its others.
  starts = {0};
  for (std::vector<unsigned int> &met : pending)
  {
    std::sort(met.begin(), met.end());
    met.erase(std::unique(met.begin(), met.end()), met.end());
    later.insert(later.end(), met.begin(), met.end());
    starts.push_back(later.size());
    if (!met.empty())
      pending[met[0]].insert(pending[met[0]].end(), met.begin() + 1, met.end());
  }
}

template <unsigned int size>
void SparseBlockLu<size>::factorize()
{
  std::vector<Block> ratios;
  for (unsigned int k = 0; k < positions.size(); ++k)
  {
    Block &inverse = inverse_pivots[k];
    dense::invert<float>({inverse.data(), size, size});
    is_regular = is_regular && Eigen::Array<float, size, size>::Map(inverse.data()).allFinite();

    // -L D^-1
    const std::size_t first = starts[k];
    const std::size_t end = starts[k + 1];
    ratios.assign(end - first, Block{});
    Block negated;
    std::transform(inverse.begin(), inverse.end(), negated.begin(), std::negate<>());
    for (std::size_t a = first; a < end; ++a)
      add_block_product<size>(lower[a].data(), negated.data(), ratios[a - first].data());

    for (std::size_t a = first; a < end; ++a)
    {
      const float *ratio = ratios[a - first].data();
      add_block_product<size>(ratio, upper[a].data(), inverse_pivots[later[a]].data());
      std::size_t target = starts[later[a]];
      for (std::size_t b = a + 1; b < end; ++b)
      {
        while (later[target] != later[b])
          ++target;
        add_block_product<size>(ratio, upper[b].data(), upper[target].data());
        add_block_product<size>(ratios[b - first].data(), upper[a].data(), lower[target].data());
      }
    }
  }
}

template <unsigned int size>
void SparseBlockLu<size>::solve(std::vector<double> &x, const bool transposed) const
{
  if (!is_regular)
    return std::fill(x.begin(), x.end(), 0.);

  using Column = Eigen::Matrix<double, size, 1>;
  const unsigned int n = positions.size();
  Eigen::Matrix<double, size, Eigen::Dynamic> y(size, n);
  for (unsigned int i = 0; i < n; ++i)
    y.col(positions[i]) = Column::Map(&x[i * size]);

  const std::vector<Block> &below = transposed ? upper : lower;
  const std::vector<Block> &above = transposed ? lower : upper;
  for (unsigned int k = 0; k < n; ++k)
  {
    const Column known = block_times<size>(inverse_pivots[k].data(), transposed, &y(0, k));
    for (std::size_t a = starts[k]; a < starts[k + 1]; ++a)
      y.col(later[a]) -= block_times<size>(below[a].data(), transposed, known.data());
  }
  for (unsigned int k = n; k-- > 0;)
  {
    Column rest = y.col(k);
    for (std::size_t a = starts[k]; a < starts[k + 1]; ++a)
      rest -= block_times<size>(above[a].data(), transposed, &y(0, later[a]));
    y.col(k) = block_times<size>(inverse_pivots[k].data(), transposed, rest.data());
  }

  for (unsigned int i = 0; i < n; ++i)
    Column::Map(&x[i * size]) = y.col(positions[i]);
}

template class SparseBlockLu<12>;
} // namespace fulmar::internal
