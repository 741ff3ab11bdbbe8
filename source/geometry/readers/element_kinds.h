#pragma once

#include <array>
#include <vector>

#include "mesh_file.h"

namespace fulmar::internal
{
/// One of Gmsh's types of element.
struct ElementKind
{
  using LatticePoint = std::array<int, 3>;

  ElementShape shape;
  unsigned int order;

  /// The unit coordinates, times the order, of each node that a file lists.
  std::vector<LatticePoint> listed;

  /// Those of all nodes, in the order of MeshElement::nodes.
  std::vector<LatticePoint> lattice;

  /// The index of a point in `lattice`.
  unsigned int index(const LatticePoint &point) const;

  /// An element without nodes yet. The one for `listed[i]` goes to `index(listed[i])`.
  MeshElement blank_element() const;

  /// Adds the nodes that a serendipity element lacks, by transfinite interpolation of its edges.
  void complete(MeshElement &element, std::vector<dealii::Point<3>> &nodes) const;
};

/// Null for a type that Fulmar does not read.
const ElementKind *gmsh_element_kind(int type);
} // namespace fulmar::internal
