#pragma once

#include "cell_curving.h"
#include "geometry/blocks/block_meshes.h"

namespace fulmar::internal
{
/// A file's cells as tetrahedra. Some may be folded once they are curved.
struct TetrahedralFile : SolidMeshFacts
{
  TetrahedralMesh mesh;
};

/**
 * Splits prisms, pyramids and hexahedra, and checks that the cells fit. The surface is the file's
 * polynomials, or a smooth one through the vertices if all are flat.
 *
 * `ids` may give the boundary id of each tag, and `source` the surface's checksum in place of that
 * of its vertices. Throws InputError.
 */
TetrahedralFile recover_tetrahedra(const MeshFile &file,
                                   const std::map<int, dealii::types::boundary_id> &ids = {},
                                   std::optional<std::uint64_t> source = {});
} // namespace fulmar::internal
