#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "output_folder.h"

namespace fulmar::internal
{
/// One rank's part of a picture: linear cells of one shape, with values at their points or on them.
struct Picture
{
  struct Field
  {
    /// Plain letters, digits and underscores.
    std::string name;

    unsigned int n_components = 1;
    std::vector<float> values;
  };

  std::size_t n_cells() const { return corners.size() / n_corners; }

  std::vector<std::array<double, 3>> points;

  /// 3 for triangles, 4 for quadrilaterals and tetrahedra, and 8 for hexahedra.
  unsigned int n_corners = 3;
  bool has_tetrahedra = false;

  /// The points of cell after cell, in VTK's order.
  std::vector<std::int32_t> corners;

  std::vector<Field> point_fields;
  std::vector<Field> cell_fields;
};

/**
 * Writes NAME.vtu, or on several ranks NAME.pvtu and a piece each. Unlike deal.II's writer it keeps
 * coordinates in double precision, which the cells at a trailing edge need.
 */
void write_vtu(const OutputFolder &folder, const std::string &name, const Picture &picture,
               MPI_Comm communicator);
} // namespace fulmar::internal
