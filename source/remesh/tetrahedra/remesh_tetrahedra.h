#pragma once

#include "linked_tetrahedra.h"

namespace fulmar::internal
{
struct TetrahedralOptions
{
  /// The most that a size may grow per distance.
  double gradation = 1.1;

  /// New vertices are named with the first number plus multiples of the second.
  std::uint64_t first_name = 0;
  std::uint64_t name_step = 1;
};

/**
 * Splits, collapses, swaps and moves until the edges have unit length in the metric of the
 * stretches, as limit_stretches() leaves them. Vertices on the surface stay on it, and so do ridges
 * and corners. No cell is folded by it, and those that were are unfolded where a local change can.
 *
 * The cells may be part of a mesh. The faces along its cuts then stay as they are.
 */
std::vector<MetricTetrahedron> remesh_tetrahedra(const Surface &surface,
                                                 const std::vector<MetricTetrahedron> &cells,
                                                 const TetrahedralOptions &options = {});

/// Cells with the stretch at each vertex that its cells have in the mean, times a factor.
std::vector<MetricTetrahedron> with_own_stretches(const std::vector<LooseTetrahedron> &cells,
                                                  double factor = 1);

/// Changes a whole mesh only where cells are folded. It says how many were.
std::size_t unfold_cells(TetrahedralMesh &mesh);
} // namespace fulmar::internal
