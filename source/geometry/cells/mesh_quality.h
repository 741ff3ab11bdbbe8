#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <set>

namespace fulmar::internal
{
/// Throws InputError for a fineness that first meshes do not support.
void require_usable_fineness(double fineness);

/// The first vertices of the boundary edges whose curves distort a cell too much for a first mesh.
std::set<unsigned int> curved_edges_of_poor_cells(const TriangleMesh &mesh);
} // namespace fulmar::internal
