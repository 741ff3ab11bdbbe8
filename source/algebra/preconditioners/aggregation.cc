#include "aggregation.h"

#include <map>
#include <numeric>

#include "ghost_numbers.h"

namespace fulmar::internal
{
namespace
{
/// For each group, the size of its coupling to each neighbour on this rank.
using Strengths = std::vector<std::map<unsigned int, double>>;

unsigned int n_groups(const std::vector<unsigned int> &groups)
{
  return groups.empty() ? 0 : *std::max_element(groups.begin(), groups.end()) + 1;
}

template <std::size_t m>
Strengths group_strengths(const CoarseMatrix<m> &matrix, const std::vector<unsigned int> &groups)
{
  Strengths strengths(n_groups(groups));
  for (unsigned int k = 0; k < matrix.couplings.size(); ++k)
    if (const auto [i, j] = matrix.layout.couplings[k].blocks;
        std::max(i, j) < groups.size() && groups[i] != groups[j])
    {
      // It is about the face's area times the speed of sound, whichever way the gas flows.
      double square = 0;
      for (const auto &block : matrix.couplings[k])
        for (const double entry : block)
          square += entry * entry;
      strengths[groups[i]][groups[j]] += std::sqrt(square);
      strengths[groups[j]][groups[i]] += std::sqrt(square);
    }
  return strengths;
}

/// The pair of each group. One that finds no free neighbour joins its strongest neighbour's pair.
std::vector<unsigned int> pairs_of(const Strengths &strengths)
{
  constexpr unsigned int none = dealii::numbers::invalid_unsigned_int;

  // A free neighbour below this share of the strongest would make a long, thin group.
  constexpr double least_share = 0.3;

  std::vector<unsigned int> pairs(strengths.size(), none);
  unsigned int n_pairs = 0;
  for (unsigned int i = 0; i < pairs.size(); ++i)
  {
    if (pairs[i] != none)
      continue;
    std::pair<double, unsigned int> strongest{0, i};
    std::pair<double, unsigned int> strongest_free{0, i};
    for (const auto &[j, strength] : strengths[i])
    {
      strongest = std::max(strongest, {strength, j});
      if (pairs[j] == none)
        strongest_free = std::max(strongest_free, {strength, j});
    }
    if (strongest_free.first >= least_share * strongest.first)
      pairs[i] = pairs[strongest_free.second] = n_pairs++;
    else
      pairs[i] = pairs[strongest.second];
  }
  return pairs;
}

template <typename Block>
void add_block(Block &sum, const Block &term)
{
  std::transform(sum.begin(), sum.end(), term.begin(), sum.begin(), std::plus<>());
}
} // namespace

template <std::size_t m>
Aggregation<m>::Aggregation(const CoarseMatrix<m> &fine, const unsigned int n_pairings)
    : fine_layout(fine.layout), groups(fine.layout.n_owned_blocks)
{
  static_assert(CoarseMatrix<m>::n_modes == 1, "Only the cells' means can be joined.");
  std::iota(groups.begin(), groups.end(), 0);
  for (unsigned int pairing = 0; pairing < n_pairings; ++pairing)
  {
    const std::vector<unsigned int> pairs = pairs_of(group_strengths(fine, groups));
    for (unsigned int &group : groups)
      group = pairs[group];
  }
  sum_blocks(fine, lay_out_groups());
}

template <std::size_t m>
std::vector<unsigned int> Aggregation<m>::lay_out_groups()
{
  const MPI_Comm communicator = fine_layout.partitioner->get_mpi_communicator();
  layout.n_owned_blocks = n_groups(groups);
  unsigned int end = 0;
  MPI_Scan(&layout.n_owned_blocks, &end, 1, MPI_UNSIGNED, MPI_SUM, communicator);
  const unsigned int first = end - layout.n_owned_blocks;

  std::vector<unsigned int> names = groups;
  for (unsigned int &name : names)
    name += first;
  names = with_ghost_numbers(fine_layout, std::move(names));

  constexpr dealii::types::global_dof_index stride = m;
  dealii::IndexSet owned(stride * dealii::Utilities::MPI::max(end, communicator));
  dealii::IndexSet ghosts(owned.size());
  owned.add_range(stride * first, stride * end);
  for (const BlockLayout::Coupling &coupling : fine_layout.couplings)
    if (const unsigned int i = std::max(coupling.blocks[0], coupling.blocks[1]); i >= groups.size())
      ghosts.add_range(stride * names[i], stride * (names[i] + 1));
  layout.partitioner =
      std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts, communicator);

  layout.blocks.resize(layout.n_owned_blocks + ghosts.n_elements() / m);
  for (unsigned int i = 0; i < layout.blocks.size(); ++i)
  {
    layout.blocks[i].offset = m * i;
    layout.blocks[i].size = m;
  }

  // A ghost that shares no face with this rank's cells has no group here.
  for (unsigned int &name : names)
    name = owned.is_element(stride * name) || ghosts.is_element(stride * name)
               ? layout.partitioner->global_to_local(stride * name) / m
               : dealii::numbers::invalid_unsigned_int;
  return names;
}

template <std::size_t m>
void Aggregation<m>::sum_blocks(const CoarseMatrix<m> &fine,
                                const std::vector<unsigned int> &all_groups)
{
  coarse.emplace(layout);
  for (unsigned int i = 0; i < groups.size(); ++i)
    add_block(coarse->diagonals[groups[i]], fine.diagonals[i]);

  for (unsigned int k = 0; k < fine.couplings.size(); ++k)
  {
    const std::array<unsigned int, 2> &blocks = fine_layout.couplings[k].blocks;
    const unsigned int low_side = all_groups[blocks[0]] < all_groups[blocks[1]] ? 0 : 1;
    const unsigned int low = all_groups[blocks[low_side]];
    const unsigned int high = all_groups[blocks[1 - low_side]];
    if (low == high)
    {
      for (const auto &block : fine.couplings[k])
        add_block(coarse->diagonals[low], block);
      continue;
    }

    std::vector<BlockLayout::Link> &links = layout.blocks[low].links;
    auto link =
        std::find_if(links.begin(), links.end(),
                     [&](const BlockLayout::Link &other) { return other.neighbor == high; });
    if (link == links.end())
    {
      const unsigned int coupling = layout.couplings.size();
      link = links.insert(link, {coupling, 0, high});
      if (high < layout.n_owned_blocks)
        layout.blocks[high].links.push_back({coupling, 1, low});
      layout.couplings.push_back({{{low, high}}, {}, 0});
      coarse->couplings.emplace_back();
    }
    for (unsigned int side = 0; side < 2; ++side)
      add_block(coarse->couplings[link->coupling][side], fine.couplings[k][side ^ low_side]);
  }
}

template <std::size_t m>
template <typename Number>
void Aggregation<m>::restrict_to(Vector &sums, const VectorOf<Number> &fine) const
{
  sums = 0;
  for (unsigned int i = 0; i < groups.size(); ++i)
  {
    const BlockLayout::Block &block = fine_layout.blocks[i];
    for (unsigned int c = 0; c < m; ++c)
      sums.local_element(m * groups[i] + c) +=
          fine.local_element(block.offset + c * block.size / m);
  }
}

template <std::size_t m>
template <typename Number>
void Aggregation<m>::add_prolonged(VectorOf<Number> &fine, const Vector &means) const
{
  for (unsigned int i = 0; i < groups.size(); ++i)
  {
    const BlockLayout::Block &block = fine_layout.blocks[i];
    for (unsigned int c = 0; c < m; ++c)
      fine.local_element(block.offset + c * block.size / m) +=
          means.local_element(m * groups[i] + c);
  }
}

template class Aggregation<5>;
template void Aggregation<5>::restrict_to(Vector &, const VectorOf<float> &) const;
template void Aggregation<5>::add_prolonged(VectorOf<float> &, const Vector &) const;
template void Aggregation<5>::restrict_to(Vector &, const VectorOf<double> &) const;
template void Aggregation<5>::add_prolonged(VectorOf<double> &, const Vector &) const;
} // namespace fulmar::internal
