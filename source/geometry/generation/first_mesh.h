#pragma once

#include <fulmar/geometry/section.h>
#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/**
 * A coarse mesh between a section and a circle about `centre`, valid when curved. Its boundary ids
 * are wall_id and far_field_id. Cells near the section are `fineness` times smaller than usual.
 */
TriangleMesh first_mesh(const Section &section, const Point2 &centre, double radius,
                        double fineness = 1);

/**
 * The same around several elements, which stay where they are. Element k has the boundary id
 * element_id(k), and cells shrink in narrow gaps. Throws InputError if two elements overlap or
 * touch, or if one is not well inside the circle.
 */
TriangleMesh first_mesh(const std::vector<Section> &elements, const Point2 &centre, double radius,
                        double fineness = 1);
} // namespace fulmar::internal
