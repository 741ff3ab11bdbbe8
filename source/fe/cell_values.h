#pragma once

#include <fulmar/internal/hp_space.h>

// One number for each of this rank's cells. All ranks call these functions.

namespace fulmar::internal
{
/// The values, followed by those that other ranks give for this rank's ghosts.
template <int dim>
std::vector<double> with_ghost_cells(const HpSpace<dim> &space, const std::vector<double> &values)
{
  AssertDimension(values.size(), space.cells().size());
  if (dealii::Utilities::MPI::n_mpi_processes(space.communicator()) == 1)
    return values;
  const Vector vector =
      space.cellwise_vector([&](const SpaceCell<dim> &cell) { return values[cell.index]; });
  vector.update_ghost_values();
  std::vector<double> all;
  for (const BlockLayout::Block &block : space.layout().blocks)
    all.push_back(vector.local_element(block.offset));
  return all;
}

/// The largest value within a number of faces of each cell.
template <int dim>
std::vector<double> largest_nearby(const HpSpace<dim> &space, std::vector<double> values,
                                   const unsigned int n_layers)
{
  for (unsigned int layer = 0; layer < n_layers; ++layer)
  {
    const std::vector<double> before = with_ghost_cells(space, values);
    for (unsigned int k = 0; k < values.size(); ++k)
      for (const BlockLayout::Link &link : space.layout().blocks[k].links)
        values[k] = std::max(values[k], before[link.neighbor]);
  }
  return values;
}
} // namespace fulmar::internal
