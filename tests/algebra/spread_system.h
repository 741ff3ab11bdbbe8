#pragma once

#include <numeric>

#include "random_system.h"

namespace fulmar::internal
{
/// This rank's rows of a RandomSystem that all ranks hold. Each owns a range of the blocks.
class SpreadSystem
{
public:
  /// `owners` has the rank of each block, and does not decrease.
  SpreadSystem(const RandomSystem &whole, const std::vector<unsigned int> &owners)
      : layout(make_layout(whole.layout, owners)), matrix(layout)
  {
    const auto copy = [](const PointMatrices<4> &source, PointMatrices<4> target)
    {
      for (unsigned int q = 0; q < source.n_points; ++q)
        target.set(q, source[q]);
    };
    for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    {
      const BlockLayout::Block &block = whole.layout.blocks[blocks[i]];
      matrix.dense_terms[i] = whole.matrix.dense_terms[blocks[i]];
      for (unsigned int d = 0; d < block.n_directions(); ++d)
        copy(whole.matrix.interior_matrices(blocks[i], d), matrix.interior_matrices(i, d));
      std::copy_n(whole.matrix.masses(blocks[i]), block.values->n_points, matrix.masses(i));
      for (unsigned int k = 0; k < block.borders.size(); ++k)
        copy(whole.matrix.border_matrices(block.borders[k]),
             matrix.border_matrices(layout.blocks[i].borders[k]));
    }
    for (unsigned int k = 0; k < couplings.size(); ++k)
      for (unsigned int side = 0; side < 2; ++side)
        copy(whole.matrix.point_matrices(couplings[k], side), matrix.point_matrices(k, side));
  }

  Vector share_of(const Vector &whole) const
  {
    Vector share(layout.partitioner);
    std::copy_n(whole.begin() + layout.partitioner->local_range().first, share.locally_owned_size(),
                share.begin());
    return share;
  }

  std::vector<unsigned int> rising_order() const
  {
    std::vector<unsigned int> order(layout.n_owned_blocks);
    std::iota(order.begin(), order.end(), 0);
    return order;
  }

private:
  BlockLayout make_layout(const BlockLayout &whole, const std::vector<unsigned int> &owners)
  {
    const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
    BlockLayout result;
    for (unsigned int i = 0; i < owners.size(); ++i)
      if (owners[i] == rank)
        blocks.push_back(i);
    result.n_owned_blocks = blocks.size();

    const auto local = [&](const unsigned int i) -> unsigned int
    { return std::find(blocks.begin(), blocks.end(), i) - blocks.begin(); };
    for (unsigned int k = 0; k < whole.couplings.size(); ++k)
      if (const auto &pair = whole.couplings[k].blocks;
          owners[pair[0]] == rank || owners[pair[1]] == rank)
      {
        couplings.push_back(k);
        for (const unsigned int i : pair)
          if (local(i) == blocks.size())
            blocks.push_back(i);
      }

    dealii::IndexSet own(whole.partitioner->size());
    dealii::IndexSet ghosts = own;
    for (const unsigned int i : blocks)
      (owners[i] == rank ? own : ghosts)
          .add_range(whole.blocks[i].offset, whole.blocks[i].offset + whole.blocks[i].size);
    result.partitioner =
        std::make_shared<dealii::Utilities::MPI::Partitioner>(own, ghosts, MPI_COMM_WORLD);

    for (const unsigned int i : blocks)
    {
      const BlockLayout::Block &original = whole.blocks[i];
      BlockLayout::Block &block = result.blocks.emplace_back();
      block.offset = result.partitioner->global_to_local(original.offset);
      block.size = original.size;
      if (owners[i] != rank)
        continue;
      result.set_interior(local(i), *original.values, *original.gradients);
      for (const BlockLayout::Border &border : original.borders)
        result.add_border(local(i), *border.trace);
    }
    for (const unsigned int k : couplings)
    {
      const BlockLayout::Coupling &coupling = whole.couplings[k];
      result.add_coupling({{local(coupling.blocks[0]), local(coupling.blocks[1])}},
                          coupling.traces);
    }
    return result;
  }

  /// The numbers that they have in the whole.
  std::vector<unsigned int> blocks;
  std::vector<unsigned int> couplings;

public:
  const BlockLayout layout;
  BlockMatrix<RandomSystem::m> matrix;
};
} // namespace fulmar::internal
