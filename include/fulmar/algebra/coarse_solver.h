#pragma once

#include <fulmar/algebra/coarse_matrix.h>
#include <fulmar/algebra/sparse_block_lu.h>

namespace fulmar::internal
{
/**
 * A direct solve of the coarse problem, on the first rank. It carries the long waves that an
 * incomplete factorisation misses, across ranks too.
 */
template <std::size_t m>
class CoarseSolver
{
public:
  /// The matrix's layout must outlive the solver.
  explicit CoarseSolver(const CoarseMatrix<m> &matrix);

  /// The other modes of the result are zero, and so is all of it if the problem is singular.
  void solve(Vector &result, const Vector &right_hand_side, bool transposed) const;

private:
  using Factors = SparseBlockLu<CoarseMatrix<m>::block_size>;

  /// Calls visit(coarse index, fine index) for each unknown of this rank.
  template <typename Visit>
  void for_each_unknown(const Visit &visit) const;

  const BlockLayout &layout;
  MPI_Comm communicator;

  /// The number of coarse unknowns on each rank, and on those before it.
  std::vector<int> counts;
  std::vector<int> offsets;

  std::optional<Factors> factors;
};
} // namespace fulmar::internal
