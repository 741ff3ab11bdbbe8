#pragma once

#include <fulmar/base/errors.h>

#include <array>
#include <vector>

#include "geometry/blocks/block_meshes.h"

namespace fulmar::internal
{
/// A face of a right-handed cell.
struct CellFace
{
  /// Its corner nodes in ascending order.
  std::array<unsigned int, 4> key;

  /// The same, anticlockwise as seen from outside the cell.
  std::array<unsigned int, 4> cycle;

  unsigned int cell;
  unsigned int number;

  /// Zero for none.
  int tag = 0;
};

/// The hexahedra of a file: right-handed, valid, in one piece, and agreeing on their common faces.
struct SolidCells
{
  std::vector<MeshElement> cells;

  /// Those without a neighbour.
  std::vector<CellFace> open_faces;

  /// Phrases for the summary.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// An error whose message starts with an element's line, number and position.
InputError solid_error(const MeshFile &file, const MeshElement &element, const std::string &text);

/// Throws InputError.
SolidCells solid_cells(const MeshFile &file);
} // namespace fulmar::internal
