#pragma once

#include <fulmar/internal/block_layout.h>

namespace fulmar::internal
{
/// Takes a number for each of this rank's blocks, and adds those of the ghosts from their owners.
inline std::vector<unsigned int> with_ghost_numbers(const BlockLayout &layout,
                                                    std::vector<unsigned int> numbers)
{
  Vector carrier(layout.partitioner);
  for (unsigned int i = 0; i < layout.n_owned_blocks; ++i)
    carrier.local_element(layout.blocks[i].offset) = numbers[i];
  carrier.update_ghost_values();

  numbers.resize(layout.blocks.size());
  for (unsigned int i = layout.n_owned_blocks; i < numbers.size(); ++i)
    numbers[i] = carrier.local_element(layout.blocks[i].offset);
  return numbers;
}

/// The rank of each block and ghost.
inline std::vector<unsigned int> block_owners(const BlockLayout &layout)
{
  return with_ghost_numbers(
      layout,
      std::vector<unsigned int>(layout.n_owned_blocks, layout.partitioner->this_mpi_process()));
}
} // namespace fulmar::internal
