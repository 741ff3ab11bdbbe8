#pragma once

#include <fulmar/internal/euler_problem.h>

#include "output_folder.h"

namespace fulmar::internal
{
/**
 * Writes surface.csv: the flow at the quadrature points of each element's walls. In two dimensions
 * they are in order along the wall with the fluid on the right, and a closed wall starts at its
 * rearmost vertex, as a Selig file does. In three they have no order.
 */
template <int dim>
void write_surface(const OutputFolder &folder, const Discretization<dim> &discretization,
                   const Vector &w, const FreeStream<dim> &free_stream,
                   const std::vector<BoundaryIds> &elements);
} // namespace fulmar::internal
