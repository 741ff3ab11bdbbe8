#pragma once

#include <deal.II/base/point.h>

#include "exchange.h"

namespace fulmar::internal
{
/// A curved cell lies within `margin` of the simplex of its vertices.
template <int dim>
struct CellHull
{
  std::array<dealii::Point<dim>, dim + 1> vertices;
  double margin = 0;
};

/**
 * For each rank, the indices of this rank's `sources` that may touch one of its `targets`, in
 * order. Both meshes meet on a k-d tree of the targets, so each rank tests about its share of them
 * however they are graded (Plimpton, Hendrickson and Stewart, 2004). Collective.
 */
template <int dim>
ByRank<unsigned int> find_overlaps(const std::vector<CellHull<dim>> &sources,
                                   const std::vector<CellHull<dim>> &targets,
                                   MPI_Comm communicator);
} // namespace fulmar::internal
