#pragma once

#include <fulmar/internal/hp_space.h>

#include "solid_geometry.h"

namespace fulmar::internal
{
// Samples of a first mesh keep away from its vertices, where a formula may well be singular.

std::vector<Point2> cell_samples(const CaseGeometry &geometry);
std::vector<dealii::Point<3>> cell_samples(const SolidGeometry &geometry);

/// Their weights add up to about the length or the area of the boundaries.
std::vector<FacePoint<2>> boundary_samples(const CaseGeometry &geometry, const BoundaryIds &ids);
std::vector<FacePoint<3>> boundary_samples(const SolidGeometry &geometry, const BoundaryIds &ids);

/// The vertices on some boundaries, seen along the z axis.
std::vector<Point2> boundary_vertices(const CaseGeometry &geometry, const BoundaryIds &ids);
std::vector<Point2> boundary_vertices(const SolidGeometry &geometry, const BoundaryIds &ids);
} // namespace fulmar::internal
