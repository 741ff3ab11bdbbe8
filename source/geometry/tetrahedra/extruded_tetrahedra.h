#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include "cell_curving.h"

namespace fulmar::internal
{
/// One layer from z = 0 to `span`, whose two sides have side_id. Throws InputError.
TetrahedralMesh extruded_tetrahedra(const TriangleMesh &plane, double span);
} // namespace fulmar::internal
