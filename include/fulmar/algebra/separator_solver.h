#pragma once

#include <fulmar/algebra/sparse_block_lu.h>

#include <deal.II/base/mpi.h>

#include <optional>

namespace fulmar::internal
{
/// Solves, on the first rank, a system that is the sum of one part from each rank.
template <unsigned int size>
class SeparatorSolver
{
public:
  using Entry = typename SparseBlockLu<size>::Entry;

  /// Rows of the part with the same name, on any ranks, are one row of the sum.
  SeparatorSolver(std::vector<Entry> part, const std::vector<unsigned int> &row_names,
                  MPI_Comm communicator);

  /// Only the first rank knows.
  bool is_regular() const { return !factors || factors->is_regular(); }

  /// Takes this rank's part of the right-hand side, and leaves the solution in its rows.
  void solve(double *x, bool transposed) const;

  std::size_t memory_consumption() const { return factors ? factors->memory_consumption() : 0; }

private:
  MPI_Comm communicator;
  int n_values;

  // The rest is on the first rank.
  std::vector<int> counts;
  std::vector<int> offsets;

  /// The row of the sum for each row of each part.
  std::vector<unsigned int> rows;
  unsigned int n_rows = 0;
  std::optional<SparseBlockLu<size>> factors;
};
} // namespace fulmar::internal
