#pragma once

#include <vector>

namespace fulmar::internal
{
/// Rows in an order of elimination whose first part is runs that do not touch each other.
struct SplitOrder
{
  /// The place of each row.
  std::vector<unsigned int> positions;
  /// Where each run begins, and then where the rest does, which depends on all of them.
  std::vector<unsigned int> run_starts;
};

/// For each row of a symmetric pattern, the rows that it meets.
using Pattern = std::vector<std::vector<unsigned int>>;

/// The later places that each place meets in the factors, in order.
Pattern filled_pattern(const Pattern &pattern, const std::vector<unsigned int> &positions);

/**
 * The approximate minimum degree order, with the branches of its tree dealt into runs of like work.
 * The rows from `n_eliminated` on keep their places.
 */
SplitOrder split_order(const Pattern &pattern, unsigned int n_eliminated, unsigned int n_runs);
} // namespace fulmar::internal
