#pragma once

#include <fulmar/internal/block_layout.h>

#include <functional>
#include <map>

namespace fulmar::internal
{
/**
 * Lets all ranks sweep over their blocks at once without losing a coupling between them.
 *
 * A block beside lower ranks comes one stage after its neighbours there, and all other blocks are
 * in the first stage. So that has nearly all the work, and two coupled blocks of one stage are on
 * one rank.
 */
class SweepStages
{
public:
  /// Where the numbers of a block or a ghost are.
  template <typename Number>
  using Storage = std::function<dealii::ArrayView<Number>(unsigned int block)>;

  /// Collective.
  explicit SweepStages(const BlockLayout &layout);

  /// The same on all ranks.
  unsigned int size() const { return parcels.size(); }

  /// Of a block or a ghost.
  unsigned int of(const unsigned int block) const { return stages[block]; }

  /// Copies the numbers of a finished stage to the ghosts that the rest of the sweep reads.
  template <typename Number>
  void pass_on(unsigned int stage, bool backward, const Storage<Number> &storage) const;

private:
  /// The blocks for each other rank, in the order of their unknowns, on which both ranks agree.
  using Parcels = std::map<unsigned int, std::vector<unsigned int>>;

  struct Traffic
  {
    Parcels outgoing;
    Parcels incoming;
  };

  MPI_Comm communicator;
  std::vector<unsigned int> stages;

  /// For each stage, in a forward and in a backward sweep.
  std::vector<std::array<Traffic, 2>> parcels;
};
} // namespace fulmar::internal
