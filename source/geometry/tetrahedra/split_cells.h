#pragma once

#include "geometry/readers/mesh_file.h"
#include "geometry/surfaces/facets.h"

// Each quadrilateral is cut from its least node, so the pieces of neighbours always fit (Dompierre
// and others, 1999).

namespace fulmar::internal
{
using NodeTriple = std::array<unsigned int, 3>;

/// The one or two triangles of a face's corners.
std::vector<NodeTriple> split_face(std::vector<unsigned int> corners);

/// The tetrahedra of a volume cell's corners, all with the cell's own handedness.
std::vector<std::array<unsigned int, 4>> split_cell(const MeshElement &cell);

/// The polynomial of a face element or a tetrahedron between three of its corner nodes.
Facet facet_of(const MeshFile &file, const MeshElement &element, const NodeTriple &corners);
} // namespace fulmar::internal
