#pragma once

#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/// A mesh of regular cells that is graded like a finer one. Its walls may ask for more than
/// `n_cells`.
TriangleMesh coarsened(const TriangleMesh &mesh, double n_cells);
} // namespace fulmar::internal
