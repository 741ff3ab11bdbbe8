#pragma once

#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/**
 * Appends rings of triangles to a mesh whose domain has a circular far field, `factor` times as
 * large as the one that the mesh reaches.
 */
void widen_far_field(TriangleMesh &mesh, double factor);
} // namespace fulmar::internal
