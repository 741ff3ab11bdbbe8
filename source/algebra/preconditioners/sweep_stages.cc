#include "sweep_stages.h"

#include "ghost_numbers.h"

namespace fulmar::internal
{
namespace
{
/// Far from the tags of deal.II.
constexpr int sweep_tag = 23000;

/// For each coupling between ranks, this rank's block and the ghost.
std::vector<std::array<unsigned int, 2>> cut_couplings(const BlockLayout &layout)
{
  std::vector<std::array<unsigned int, 2>> pairs;
  for (const BlockLayout::Coupling &coupling : layout.couplings)
    if (const auto [own, ghost] = std::minmax(coupling.blocks[0], coupling.blocks[1]);
        ghost >= layout.n_owned_blocks)
      pairs.push_back({{own, ghost}});
  return pairs;
}

void sort_by_offset(const BlockLayout &layout, std::vector<unsigned int> &blocks)
{
  std::sort(blocks.begin(), blocks.end(),
            [&](const unsigned int i, const unsigned int j)
            { return layout.blocks[i].offset < layout.blocks[j].offset; });
  blocks.erase(std::unique(blocks.begin(), blocks.end()), blocks.end());
}
} // namespace

SweepStages::SweepStages(const BlockLayout &layout)
    : communicator(layout.partitioner->get_mpi_communicator()), stages(layout.blocks.size(), 0)
{
  const auto cut = cut_couplings(layout);
  const std::vector<unsigned int> ranks = block_owners(layout);

  // Each round finds the blocks of one more stage.
  for (parcels.emplace_back();; parcels.emplace_back())
  {
    bool has_changed = false;
    for (const auto &[own, ghost] : cut)
      if (ranks[ghost] < ranks[own] && stages[ghost] >= stages[own])
      {
        stages[own] = stages[ghost] + 1;
        has_changed = true;
      }
    if (!dealii::Utilities::MPI::logical_or(has_changed, communicator))
      break;
    stages = with_ghost_numbers(layout, std::move(stages));
  }

  for (const auto &[own, ghost] : cut)
  {
    const bool is_later = stages[own] > stages[ghost];
    parcels[stages[own]][is_later].outgoing[ranks[ghost]].push_back(own);
    parcels[stages[ghost]][!is_later].incoming[ranks[ghost]].push_back(ghost);
  }
  for (auto &both_ways : parcels)
    for (Traffic &traffic : both_ways)
      for (Parcels *list : {&traffic.outgoing, &traffic.incoming})
        for (auto &[rank, blocks] : *list)
          sort_by_offset(layout, blocks);
}

template <typename Number>
void SweepStages::pass_on(const unsigned int stage, const bool backward,
                          const Storage<Number> &storage) const
{
  MPI_Datatype type = std::is_same_v<Number, float> ? MPI_FLOAT : MPI_DOUBLE;
  const auto &[outgoing, incoming] = parcels[stage][backward];
  std::vector<MPI_Request> requests;
  std::map<unsigned int, std::vector<Number>> received;
  std::map<unsigned int, std::vector<Number>> sent;
  for (const auto &[rank, blocks] : incoming)
  {
    std::size_t n_numbers = 0;
    for (const unsigned int block : blocks)
      n_numbers += storage(block).size();
    received[rank].resize(n_numbers);
    MPI_Irecv(received[rank].data(), n_numbers, type, rank, sweep_tag, communicator,
              &requests.emplace_back());
  }
  for (const auto &[rank, blocks] : outgoing)
  {
    std::vector<Number> &message = sent[rank];
    for (const unsigned int block : blocks)
    {
      const dealii::ArrayView<Number> numbers = storage(block);
      message.insert(message.end(), numbers.begin(), numbers.end());
    }
    MPI_Isend(message.data(), message.size(), type, rank, sweep_tag, communicator,
              &requests.emplace_back());
  }
  // One rank alone may be on any thread.
  if (requests.empty())
    return;
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);

  for (const auto &[rank, blocks] : incoming)
  {
    const Number *next = received[rank].data();
    for (const unsigned int block : blocks)
    {
      const dealii::ArrayView<Number> numbers = storage(block);
      std::copy_n(next, numbers.size(), numbers.begin());
      next += numbers.size();
    }
  }
}

template void SweepStages::pass_on(unsigned int, bool, const Storage<float> &) const;
template void SweepStages::pass_on(unsigned int, bool, const Storage<double> &) const;
} // namespace fulmar::internal
