#pragma once

#include <fulmar/algebra/block_matrix.h>

namespace fulmar::internal
{
/**
 * Trilinos's direct solver on the first modes of every cell. In a hierarchical basis they are the
 * same problem at a low degree, which carries the long waves that an incomplete factorisation
 * misses, across ranks too.
 */
template <std::size_t m>
class CoarseSolver
{
public:
  CoarseSolver(const BlockMatrix<m> &matrix, unsigned int n_modes);
  ~CoarseSolver();

  /// The other modes of the result are zero, and so is all of it if the problem is singular.
  void solve(Vector &result, const Vector &right_hand_side, bool transposed) const;

private:
  struct Trilinos;
  std::unique_ptr<Trilinos> trilinos;

  /// The local index of each coarse unknown.
  std::vector<unsigned int> fine_indices;
};
} // namespace fulmar::internal
