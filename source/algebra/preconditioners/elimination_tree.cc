#include "elimination_tree.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

#include <algorithm>
#include <numeric>

namespace fulmar::internal
{
namespace
{
std::vector<unsigned int> minimum_degree_positions(const Pattern &pattern,
                                                   const unsigned int n_eliminated)
{
  const unsigned int n_rows = pattern.size();
  std::vector<unsigned int> positions(n_rows);
  std::iota(positions.begin(), positions.end(), 0);
  if (n_eliminated == 0)
    return positions;

  std::vector<Eigen::Triplet<float>> triplets;
  for (unsigned int row = 0; row < n_rows; ++row)
    for (const unsigned int column : pattern[row])
      triplets.emplace_back(row, column, 1);
  // As a clique, the kept rows come late by themselves, and the order of the others allows for
  // them.
  for (unsigned int row = n_eliminated; row < n_rows; ++row)
    for (unsigned int column = n_eliminated; column <= row; ++column)
      triplets.emplace_back(row, column, 1);
  Eigen::SparseMatrix<float> matrix(n_rows, n_rows);
  matrix.setFromTriplets(triplets.begin(), triplets.end());

  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(matrix, order);
  unsigned int next = 0;
  for (const unsigned int row : order.indices())
    if (row < n_eliminated)
      positions[row] = next++;
  return positions;
}

/// The run of each place. The trunk of the tree gets `n_runs`.
std::vector<unsigned int> deal_branches(const Pattern &filled, const unsigned int n_eliminated,
                                        const unsigned int n_runs)
{
  // The parent of a place is the first later one that it meets.
  std::vector<double> work(filled.size());
  double total = 0;
  for (unsigned int k = 0; k < filled.size(); ++k)
  {
    work[k] += 1 + filled[k].size();
    (filled[k].empty() ? total : work[filled[k][0]]) += work[k];
  }
  const auto is_trunk = [&](const unsigned int k)
  { return k >= n_eliminated || work[k] > total / (2 * n_runs); };

  std::vector<unsigned int> branches;
  for (unsigned int k = 0; k < filled.size(); ++k)
    if (!is_trunk(k) && (filled[k].empty() || is_trunk(filled[k][0])))
      branches.push_back(k);
  std::stable_sort(branches.begin(), branches.end(),
                   [&](const unsigned int a, const unsigned int b) { return work[a] > work[b]; });

  std::vector<unsigned int> runs(filled.size(), n_runs);
  std::vector<double> loads(n_runs);
  for (const unsigned int k : branches)
  {
    runs[k] = std::min_element(loads.begin(), loads.end()) - loads.begin();
    loads[runs[k]] += work[k];
  }
  for (unsigned int k = filled.size(); k-- > 0;)
    if (!is_trunk(k) && runs[k] == n_runs)
      runs[k] = runs[filled[k][0]];
  return runs;
}
} // namespace

Pattern filled_pattern(const Pattern &pattern, const std::vector<unsigned int> &positions)
{
  Pattern filled(pattern.size());
  for (unsigned int row = 0; row < pattern.size(); ++row)
    for (const unsigned int column : pattern[row])
      if (positions[row] < positions[column])
        filled[positions[row]].push_back(positions[column]);

  // The first pivot that one meets inherits all its others.
  for (std::vector<unsigned int> &met : filled)
  {
    std::sort(met.begin(), met.end());
    met.erase(std::unique(met.begin(), met.end()), met.end());
    if (!met.empty())
      filled[met[0]].insert(filled[met[0]].end(), met.begin() + 1, met.end());
  }
  return filled;
}

SplitOrder split_order(const Pattern &pattern, const unsigned int n_eliminated,
                       const unsigned int n_runs)
{
  SplitOrder order{minimum_degree_positions(pattern, n_eliminated), {0}};
  if (n_runs == 1)
    return order;

  const std::vector<unsigned int> runs =
      deal_branches(filled_pattern(pattern, order.positions), n_eliminated, n_runs);
  order.run_starts.resize(n_runs + 1);
  for (const unsigned int run : runs)
    if (run < n_runs)
      ++order.run_starts[run + 1];
  std::partial_sum(order.run_starts.begin(), order.run_starts.end(), order.run_starts.begin());

  std::vector<unsigned int> next = order.run_starts;
  std::vector<unsigned int> moved(runs.size());
  for (unsigned int k = 0; k < runs.size(); ++k)
    moved[k] = next[runs[k]]++;
  for (unsigned int &position : order.positions)
    position = moved[position];
  return order;
}
} // namespace fulmar::internal
