#pragma once

#include "mesh_file.h"
#include "mesh_scanner.h"

namespace fulmar::internal
{
/// Both fill in all of a MeshFile, and may leave a cell in it twice. They throw InputError.
void parse_gmsh(MeshScanner &scanner, MeshFile &mesh);
void parse_su2(MeshScanner &scanner, MeshFile &mesh);

/// Whether one of the first lines starts with a keyword of SU2's header. A title may precede it.
bool has_su2_header(MeshScanner scanner);

/// The longest name of a boundary that is kept whole.
constexpr std::size_t max_name_bytes = 256;
} // namespace fulmar::internal
