#pragma once

#include <deal.II/base/bounding_box.h>

#include "geometry/tetrahedra/cell_curving.h"

namespace fulmar::internal
{
/**
 * Remeshes to the fewest cells that follow a body's curvature, and that grow with the distance from
 * it. They are then `fineness` times smaller.
 */
void fit_to_body(const dealii::BoundingBox<3> &body, double fineness, TetrahedralMesh &mesh);

/// Remeshes to about this many cells with the present grading, or as few as the surface allows.
void coarsen_tetrahedra(double n_cells, TetrahedralMesh &mesh);
} // namespace fulmar::internal
