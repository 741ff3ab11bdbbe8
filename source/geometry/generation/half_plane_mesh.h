#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include "geometry/sections/body_of_revolution.h"

// Coarse meshes out to half a circle of far_field_id, valid when curved. Each throws InputError if
// that is too small.

namespace fulmar::internal
{
/// Above the ground y = `centre`[1], of floor_id. `reach` is that of the elements from the centre.
TriangleMesh ground_mesh(const std::vector<Section> &elements, const Point2 &centre, double reach,
                         double radius, double fineness);

/// About a body of wall_id, above its axis of axis_id. A cylinder of wake_id goes on from a base.
TriangleMesh meridian_mesh(const BodyOfRevolution &body, double radius, double fineness);
} // namespace fulmar::internal
