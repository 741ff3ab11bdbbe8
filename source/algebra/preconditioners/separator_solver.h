#pragma once

#include <deal.II/base/mpi.h>

#include <optional>

#include "sparse_block_lu.h"

namespace fulmar::internal
{
/// A row of a sum over ranks, with the first and the last rank that add to it.
struct SharedRow
{
  unsigned int name;
  unsigned int first_rank;
  unsigned int last_rank;
};

/**
 * Solves a system that is the sum of one part from each rank, by nested dissection.
 *
 * The ranks are halved again and again. The first rank of each second half joins the two halves: it
 * adds their parts, eliminates the rows that no other rank has, and hands on the rest. So no rank
 * has more than one separator.
 */
template <unsigned int size>
class SeparatorSolver
{
public:
  using Entry = typename SparseBlockLu<size>::Entry;

  /// Rows of the part with the same name, on any ranks, are one row of the sum.
  SeparatorSolver(const std::vector<Entry> &part, const std::vector<SharedRow> &rows,
                  MPI_Comm communicator);

  /// Of this rank's separator.
  bool is_regular() const { return !factors || factors->is_regular(); }

  /// Takes this rank's part of the right-hand side, and leaves the solution in its rows.
  void solve(double *x, bool transposed) const;

  std::size_t memory_consumption() const { return factors ? factors->memory_consumption() : 0; }

private:
  /// One of the two sides of this rank's separator.
  struct Half
  {
    int rank;

    /// The row of the separator for each of its rows.
    std::vector<unsigned int> rows;
  };

  /// Finds this rank's place in the tree, and gives the first rank and the end of its separator.
  std::array<unsigned int, 2> find_separator();

  void factorize_separator(const std::array<unsigned int, 2> &ranks);
  void solve_separator(bool transposed, std::array<std::vector<double>, 2> &values) const;

  MPI_Comm communicator;
  int n_values;

  /// The ranks that take this rank's part, and what its separator leaves.
  int part_taker = MPI_PROC_NULL;
  int separator_taker = MPI_PROC_NULL;

  // The first rank has no separator.
  std::array<Half, 2> halves{};
  unsigned int n_rows = 0;
  unsigned int n_kept = 0;
  std::optional<SparseBlockLu<size>> factors;
};
} // namespace fulmar::internal
