#pragma once

#include "coarse_matrix.h"

namespace fulmar::internal
{
/**
 * The Galerkin matrix \f$P^T A P\f$ of groups of blocks, where P gives each block its group's mean
 * state. For an upwind flux that is the first-order finite volume scheme on the joined cells. A
 * group lies on one rank.
 */
template <std::size_t m>
class Aggregation
{
public:
  /// Each pairing joins a group with its most strongly coupled neighbour. Collective.
  Aggregation(const CoarseMatrix<m> &fine, unsigned int n_pairings);

  Aggregation(const Aggregation &) = delete;
  Aggregation &operator=(const Aggregation &) = delete;

  const CoarseMatrix<m> &matrix() const { return *coarse; }
  Vector make_vector() const { return Vector(layout.partitioner); }

  /// sums = P^T fine
  template <typename Number>
  void restrict_to(Vector &sums, const VectorOf<Number> &fine) const;

  /// fine += P means
  template <typename Number>
  void add_prolonged(VectorOf<Number> &fine, const Vector &means) const;

private:
  /// Gives the group of each of the fine blocks and ghosts.
  std::vector<unsigned int> lay_out_groups();

  void sum_blocks(const CoarseMatrix<m> &fine, const std::vector<unsigned int> &all_groups);

  const BlockLayout &fine_layout;

  /// Of each of this rank's fine blocks.
  std::vector<unsigned int> groups;

  BlockLayout layout;
  std::optional<CoarseMatrix<m>> coarse;
};
} // namespace fulmar::internal
