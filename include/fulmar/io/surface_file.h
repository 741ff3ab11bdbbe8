#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/io/output_folder.h>

namespace fulmar::internal
{
/**
 * Writes surface.csv: the flow at the quadrature points of each element's walls, in order along
 * them with the fluid on the right. A closed wall starts at its rearmost vertex, as a Selig file
 * does.
 */
void write_surface(const OutputFolder &folder, const Discretization<2> &discretization,
                   const Vector &w, const FreeStream<2> &free_stream,
                   const std::vector<BoundaryIds> &elements);
} // namespace fulmar::internal
