#pragma once

#include <fulmar/geometry/section.h>
#include <fulmar/geometry/triangle_mesh.h>

// Coarse meshes about elements, between sides of floor_id and ceiling_id, valid when curved. The
// inlet and the outlet lie so far off that the flow there is that of an endless passage.

namespace fulmar::internal
{
/// Between walls at two heights. The elements lie within `reach` of x = `middle`.
TriangleMesh tunnel_mesh(const std::vector<Section> &elements, double floor, double ceiling,
                         double middle, double reach, double fineness);

/// Between periodic sides, midway to the next blades along y. Throws InputError if those touch.
TriangleMesh cascade_mesh(const std::vector<Section> &elements, double pitch, double fineness);

/// Points on the elements, less than a thousandth of a chord apart.
std::vector<Point2> dense_samples(const std::vector<Section> &elements);
} // namespace fulmar::internal
