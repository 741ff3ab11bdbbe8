#pragma once

#include <deal.II/base/mpi.h>

namespace fulmar::internal
{
/// The ranks of a communicator in groups of neighbours, whose sizes differ by at most one.
class RankGroups
{
public:
  /// All ranks call it.
  RankGroups(const MPI_Comm all, const unsigned int n_groups)
      : n_groups(n_groups), index(std::size_t{dealii::Utilities::MPI::this_mpi_process(all)} *
                                  n_groups / dealii::Utilities::MPI::n_mpi_processes(all))
  {
    MPI_Comm_split(all, static_cast<int>(index), 0, &own);
  }

  ~RankGroups() { MPI_Comm_free(&own); }
  RankGroups(const RankGroups &) = delete;
  RankGroups &operator=(const RankGroups &) = delete;

  /// That of this rank's group.
  MPI_Comm communicator() const { return own; }

  bool is_first() const { return index == 0; }

  /// The first and the end of this group's run of some items.
  std::array<std::size_t, 2> share_of(const std::size_t n_items) const
  {
    return {{index * n_items / n_groups, (index + 1) * n_items / n_groups}};
  }

private:
  std::size_t n_groups;
  std::size_t index;
  MPI_Comm own = MPI_COMM_NULL;
};
} // namespace fulmar::internal
