#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include "metric.h"

namespace fulmar::internal
{
/// By vertex, the metric in which coarsened() remeshes.
std::vector<Metric> coarser_metrics(const TriangleMesh &mesh, double n_cells);

/// A mesh of regular cells that is graded like a finer one. Its walls may ask for more than
/// `n_cells`.
TriangleMesh coarsened(const TriangleMesh &mesh, double n_cells);

/// Whether a good share of the boundary's edges have cells that are far thinner than they are long.
bool has_wall_layers(const TriangleMesh &mesh);
} // namespace fulmar::internal
