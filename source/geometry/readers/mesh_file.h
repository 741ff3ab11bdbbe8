#pragma once

#include <deal.II/base/point.h>

#include <cstdint>
#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace fulmar::internal
{
/// Larger meshes are refused.
constexpr std::size_t max_mesh_cells = 5000000;
constexpr std::size_t max_mesh_nodes = 50000000;
constexpr std::size_t max_mesh_bytes = 2000000000;

enum class ElementShape : std::uint8_t
{
  line,
  triangle,
  quadrilateral,
  tetrahedron,
  pyramid,
  prism,
  hexahedron
};

/// A cell or a boundary face: the Lagrange polynomial through equally spaced nodes.
struct MeshElement
{
  ElementShape shape = ElementShape::line;
  std::uint8_t order = 1;

  /// A face's boundary, or the surface or volume that a cell belongs to.
  int tag = 0;

  /// The element's number in the file, and its line there, which is 0 in a binary file.
  std::size_t number = 0;
  std::size_t line = 0;

  /**
   * Indices into MeshFile::nodes, in lexicographic order of the unit coordinates (i, j, k) / order,
   * with i running fastest. A simplex has the nodes with i + j + k <= order. The nodes that a
   * serendipity element lacks are filled in by transfinite interpolation. A prism or a pyramid has
   * its nodes in Gmsh's order, which begins with the corners.
   */
  std::vector<unsigned int> nodes;

  unsigned int dimension() const;

  /// The corner nodes: in order around a plane cell, and otherwise in the order of `nodes`.
  std::vector<unsigned int> corners() const;

  /// The nodes of a plane cell from one of its corners() to the next.
  std::vector<unsigned int> side(unsigned int first_corner) const;
};

/// The contents of a mesh file. Nodes are finite and known, but the geometry is not yet checked.
struct MeshFile
{
  std::string file_name;

  /// Such as "Gmsh 4.1 binary".
  std::string format;

  /// That of the cells: 2 or 3.
  unsigned int dimension = 2;

  /// Some may be unused.
  std::vector<dealii::Point<3>> nodes;

  /// Each once, in the orientation that the file gives.
  std::vector<MeshElement> cells;

  /**
   * The tagged elements of one dimension less, once for each of their tags. These are Gmsh's
   * physical tags, or its elementary ones if no face has any, or SU2's markers counted from 1.
   */
  std::vector<MeshElement> faces;

  /// The names of the faces' tags, as UTF-8 without control characters.
  std::map<int, std::string> names;

  /// SU2's AOA_OFFSET in degrees. The flow's angle is the case's angle of attack plus this.
  double angle_offset = 0;

  /// The tags of the faces that Gmsh's $Periodic links. Users also link faces only to match meshes.
  std::set<int> periodic_tags;

  std::vector<std::string> warnings;

  /// The start of a message, such as "wing.msh, line 80: element 12".
  std::string place(const MeshElement &element) const;
};

/// The mesh in the contents of a Gmsh 2.2, Gmsh 4.1 or SU2 file. Throws InputError.
MeshFile parse_mesh(std::string_view bytes, const std::string &file_name);

/// Reads this one file, as data. Throws InputError.
MeshFile read_mesh_file(const std::filesystem::path &path);
} // namespace fulmar::internal
