#pragma once

#include <memory>

#include "shared_front.h"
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
 * Solves a system that is the sum of one part from each rank, by the multifrontal method.
 *
 * The ranks are halved again and again, as Zoltan halves its parts. Each range adds the Schur
 * complements of its halves into one front, and eliminates the rows that no other rank has. All its
 * ranks share that front, so each rank has the same part of the work and the memory at every level.
 */
template <unsigned int size>
class SeparatorSolver
{
public:
  using Entry = typename SparseBlockLu<size>::Entry;

  /// Rows of the part with the same name, on any ranks, are one row of the sum. Collective.
  SeparatorSolver(const std::vector<Entry> &part, std::vector<SharedRow> rows,
                  MPI_Comm communicator);

  /// Of this rank's columns.
  bool is_regular() const;

  /// Takes this rank's part of the right-hand side, and leaves the solution in its rows.
  void solve(double *x, bool transposed) const;

  std::size_t memory_consumption() const;

private:
  using Columns = typename SharedFront<size>::Columns;

  /// Some ranks in a row, whose second half starts at `middle`.
  struct RankRange
  {
    unsigned int first;
    unsigned int middle;
    unsigned int end;
    std::shared_ptr<MPI_Comm> communicator;
  };

  struct Separator
  {
    RankRange ranks;
    SharedFront<size> front;
    unsigned int n_rows;
    unsigned int n_eliminated;

    /// The row in the front of each row that this rank's half has kept.
    std::vector<unsigned int> places;
  };

  /// Those that hold this rank, from all ranks down.
  static std::vector<RankRange> ranges_about_rank(MPI_Comm communicator);

  /// Takes what this rank's half has kept, and leaves what the range keeps.
  void join_halves(const RankRange &ranks, std::vector<SharedRow> &rows, Columns &schur);

  /// From the smallest range up.
  std::vector<Separator> separators;
};
} // namespace fulmar::internal
