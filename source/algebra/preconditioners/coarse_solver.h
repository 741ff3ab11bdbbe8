#pragma once

#include "coarse_matrix.h"
#include "separator_solver.h"

namespace fulmar::internal
{
/**
 * A direct solve of the coarse problem. It carries the long waves that an incomplete factorisation
 * misses, across ranks too.
 *
 * Each rank eliminates its own blocks, but for those beside a lower rank. These separate the ranks,
 * and a SeparatorSolver takes their Schur complement.
 */
template <std::size_t m>
class CoarseSolver
{
public:
  /// The matrix's layout must outlive the solver.
  explicit CoarseSolver(const CoarseMatrix<m> &matrix);

  /// The other modes of the result are zero, and so is all of it if the problem is singular.
  void solve(Vector &result, const Vector &right_hand_side, const bool transposed) const
  {
    solve(layout, result, right_hand_side, transposed);
  }

  /// The same for vectors of another layout with the same blocks, such as one of higher degrees.
  template <typename Number>
  void solve(const BlockLayout &fine, VectorOf<Number> &result,
             const VectorOf<Number> &right_hand_side, bool transposed) const;

  std::size_t memory_consumption() const
  {
    return factors->memory_consumption() + separator->memory_consumption();
  }

private:
  using Factors = SparseBlockLu<CoarseMatrix<m>::block_size>;

  /// Calls visit(coarse index, fine index) for each unknown of this rank.
  template <typename Visit>
  void for_each_unknown(const BlockLayout &fine, const Visit &visit) const;

  const BlockLayout &layout;

  /// The row in `factors` of each block. The ghosts of lower ranks have none.
  std::vector<unsigned int> rows;
  unsigned int n_rows = 0;

  std::optional<Factors> factors;
  std::optional<SeparatorSolver<CoarseMatrix<m>::block_size>> separator;
  bool is_regular = false;
};
} // namespace fulmar::internal
