#pragma once

#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/**
 * Gives the pieces that are marked their partners. Each side is paired with the nearest translate
 * of its vertices, and is then made an exact one. Pieces are numbered anew. Throws InputError for a
 * side that has none.
 */
void link_periodic_sides(const std::vector<bool> &is_marked, TriangleMesh &mesh);
} // namespace fulmar::internal
