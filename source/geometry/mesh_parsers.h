#pragma once

#include <fulmar/geometry/mesh_file.h>

#include "mesh_scanner.h"

namespace fulmar::internal
{
/// Both fill in all of a MeshFile, and may leave a cell in it twice. They throw InputError.
void parse_gmsh(MeshScanner &scanner, MeshFile &mesh);
void parse_su2(MeshScanner &scanner, MeshFile &mesh);

/// The longest name of a boundary that is kept whole.
constexpr std::size_t max_name_bytes = 256;
} // namespace fulmar::internal
