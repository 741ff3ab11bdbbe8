#pragma once

#include <fulmar/internal/hp_space.h>

namespace fulmar::internal
{
/// Those of a cell at one degree more.
template <int dim>
double n_enriched_unknowns(const SpaceCell<dim> &cell)
{
  return cell.n_unknowns * (cell.degree + 1. + dim) / (cell.degree + 1);
}

/// The bytes that this rank needs for the flow, the adjoints and the estimates on a space.
template <int dim>
double level_bytes(const HpSpace<dim> &space);

/// The memory that was free when a run began.
class MemoryBudget
{
public:
  /**
   * The communicator's ranks get their share of each machine, among the ranks of `all`, which all
   * call this. Zero gigabytes take what the system allows.
   */
  MemoryBudget(double max_gigabytes, MPI_Comm communicator, MPI_Comm all);
  ~MemoryBudget();
  MemoryBudget(const MemoryBudget &) = delete;
  MemoryBudget &operator=(const MemoryBudget &) = delete;

  /// All ranks call it with their own needs. Throws LimitReached if a machine or a rank lacks them.
  void require(double bytes) const;

private:
  MPI_Comm communicator;

  /// The ranks that share this one's memory.
  MPI_Comm machine = MPI_COMM_NULL;

  double machine_bytes;
  double rank_bytes;
};
} // namespace fulmar::internal
