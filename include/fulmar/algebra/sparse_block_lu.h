#pragma once

#include <array>
#include <vector>

namespace fulmar::internal
{
/**
 * The LU factors of a sparse matrix of dense blocks with a symmetric pattern, in single precision
 * and in the approximate minimum degree order. Rows are exchanged only within a block.
 *
 * The direct solvers of Trilinos work entry by entry, or through a BLAS that Debian leaves slow.
 */
template <unsigned int size>
class SparseBlockLu
{
public:
  /// Stored by columns.
  using Block = std::array<float, size * size>;

  struct Entry
  {
    unsigned int row;
    unsigned int column;
    Block block;
  };

  SparseBlockLu(unsigned int n_rows, const std::vector<Entry> &entries);

  /// Applies the inverse, or its transpose, in place. Gives zero if the matrix is singular.
  void solve(std::vector<double> &x, bool transposed) const;

private:
  void find_pattern(const std::vector<Entry> &entries);
  void factorize();

  /// The place of each row in the order of elimination, by which the rest is numbered.
  std::vector<unsigned int> positions;

  /// Pivot k meets the later ones at the indices from starts[k] to starts[k + 1].
  std::vector<std::size_t> starts;
  std::vector<unsigned int> later;

  // The matrix is (D + L) D^-1 (D + U).
  std::vector<Block> inverse_pivots;
  std::vector<Block> lower;
  std::vector<Block> upper;
  bool is_regular = true;
};
} // namespace fulmar::internal
