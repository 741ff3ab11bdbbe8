#pragma once

#include <fulmar/io/output_folder.h>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace fulmar::internal
{
/// One rank's part of a picture: flat triangles with values at their points or on them.
struct Picture
{
  struct Field
  {
    /// Plain letters, digits and underscores.
    std::string name;

    unsigned int n_components = 1;
    std::vector<float> values;
  };

  std::vector<std::array<double, 3>> points;
  std::vector<std::array<std::int32_t, 3>> triangles;
  std::vector<Field> point_fields;
  std::vector<Field> triangle_fields;
};

/**
 * Writes NAME.vtu, or on several ranks NAME.pvtu and a piece each. Unlike deal.II's writer it keeps
 * coordinates in double precision, which the cells at a trailing edge need.
 */
void write_vtu(const OutputFolder &folder, const std::string &name, const Picture &picture,
               MPI_Comm communicator);
} // namespace fulmar::internal
