#pragma once

#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/**
 * Puts the boundary vertices of a mesh on its domain, where its edges have the pieces and
 * parameters of another one, in their order. Each closed loop goes onto the loop of the same
 * number. Each piece gets a vertex at its ends, and between those the edges keep their shares of
 * the length.
 *
 * It is false, and the mesh is spoilt, if the loops do not match.
 */
bool place_boundary(TriangleMesh &mesh);
} // namespace fulmar::internal
