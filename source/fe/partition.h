#pragma once

#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/**
 * The part of each triangle, by Zoltan: parts have about the same sum of `costs`, and few edges
 * between them. No costs mean equal ones. Some parts may be empty if there are few triangles.
 */
std::vector<unsigned int> partition_triangles(const TriangleMesh &mesh,
                                              const std::vector<unsigned int> &costs,
                                              unsigned int n_parts);
} // namespace fulmar::internal
