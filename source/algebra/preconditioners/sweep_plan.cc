#include "sweep_plan.h"

#include <numeric>

namespace fulmar::internal
{
template <std::size_t m>
SweepPlan<m>::SweepPlan(const BlockMatrix<m> &matrix, const SweepStages &stages,
                        std::vector<unsigned int> order)
    : stage_starts(stages.size() + 1), places(matrix.layout().blocks.size())
{
  const BlockLayout &layout = matrix.layout();
  std::vector<unsigned int> depths(layout.blocks.size(), 0);
  for (const unsigned int i : order)
  {
    for (const BlockLayout::Link &link : layout.blocks[i].links)
      depths[i] = std::max(depths[i], depths[link.neighbor]);
    ++depths[i];
    ++stage_starts[stages.of(i) + 1];
  }
  std::partial_sum(stage_starts.begin(), stage_starts.end(), stage_starts.begin());

  const auto moment = [&](const unsigned int i) { return std::pair(stages.of(i), depths[i]); };
  std::stable_sort(order.begin(), order.end(),
                   [&](const unsigned int i, const unsigned int j)
                   { return moment(i) < moment(j); });
  std::iota(places.begin(), places.end(), 0);
  for (unsigned int k = 0; k < order.size(); ++k)
    places[order[k]] = k;

  const auto takes_part = [&](const unsigned int i)
  { return depths[i] > 0 || i >= layout.n_owned_blocks; };
  for (const unsigned int i : order)
  {
    const BlockLayout::Block &block = layout.blocks[i];
    Step &step = steps.emplace_back(Step{i, block.offset, block.size, {}});
    for (const bool backward : {false, true})
    {
      step.source_starts[backward] = sources.size();
      for (const BlockLayout::Link &link : block.links)
        if (takes_part(link.neighbor) && (moment(link.neighbor) > moment(i)) == backward)
        {
          const BlockLayout::Block &neighbor = layout.blocks[link.neighbor];
          const BlockLayout::Coupling &coupling = layout.couplings[link.coupling];
          sources.push_back({places[link.neighbor],
                             neighbor.offset,
                             neighbor.size,
                             {{coupling.traces[link.side], coupling.traces[1 - link.side]}},
                             {{matrix.point_matrices(link.coupling, link.side),
                               matrix.point_matrices(link.coupling, 1 - link.side)}}});
        }
    }
    step.source_starts[2] = sources.size();
  }
}

template struct SweepPlan<4>;
template struct SweepPlan<5>;
} // namespace fulmar::internal
