#pragma once

#include <array>
#include <functional>
#include <vector>

#include "algebra/kernels/large_array.h"

namespace fulmar::internal
{
/**
 * The LU factors of a sparse matrix of dense blocks with a symmetric pattern, in single precision
 * and in the approximate minimum degree order. Rows are exchanged only within a block.
 * Threads share the branches of the elimination tree.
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

  /// The last `n_kept` rows are not eliminated. No entry may come twice.
  SparseBlockLu(unsigned int n_rows, const std::vector<Entry> &entries, unsigned int n_kept = 0);

  /// If not, solve() must not be called.
  bool is_regular() const;

  /// What the elimination leaves of the kept rows, which are numbered from zero.
  std::vector<Entry> schur_complement() const;

  /// Applies the inverse, or its transpose, in place. `solve_kept` does so for the Schur
  /// complement.
  template <typename Number>
  void solve(std::vector<Number> &x, bool transposed,
             const std::function<void(double *)> &solve_kept) const;

  /// The bytes of the factors.
  std::size_t memory_consumption() const
  {
    return (inverse_pivots.size() + 2 * later.size()) * sizeof(Block);
  }

private:
  /// An earlier pivot that one meets, and the index of their blocks.
  struct Meeting
  {
    unsigned int pivot;
    std::size_t index;
  };

  void find_pattern(const std::vector<Entry> &entries);
  void factorize();
  /// Takes the earlier pivots' part out of one's row and column, and inverts it.
  void eliminate(unsigned int k, const std::vector<Meeting> &meetings);
  /// What goes to places from `end` on is added to `outside`, which begins with the trunk.
  template <typename Number>
  void solve_forward(unsigned int begin, unsigned int end, bool transposed, Number *y,
                     Number *outside) const;
  template <typename Number>
  void solve_backward(unsigned int begin, unsigned int end, bool transposed, Number *y) const;

  unsigned int n_eliminated;

  /// The place of each row in the order of elimination, by which the rest is numbered.
  std::vector<unsigned int> positions;
  /// Of the independent runs of places, and last of the trunk, which depends on them all.
  std::vector<unsigned int> run_starts;
  /// Pivot k meets the later ones at the indices from starts[k] to starts[k + 1].
  std::vector<std::size_t> starts;
  std::vector<unsigned int> later;
  // The matrix is (I - L) (D + U).
  std::vector<Block> inverse_pivots;
  LargeArray<Block> lower;
  LargeArray<Block> upper;
};
} // namespace fulmar::internal
