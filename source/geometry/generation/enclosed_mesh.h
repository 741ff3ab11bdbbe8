#pragma once

#include "near_field.h"

namespace fulmar::internal
{
/// An anticlockwise outer boundary, which may be near the elements or hold a body itself.
struct Enclosure
{
  /// Appends a piece in so many equal edges.
  void add(const BoundaryPiece &piece, unsigned int n_edges = 1);

  Domain pieces;

  /// In order. Each is bisected until it suits the cells beside it.
  std::vector<WallEdge> edges;

  /// So many of the last edges stay whole.
  unsigned int n_fixed_edges = 0;

  double longest_edge = std::numeric_limits<double>::infinity();
};

/**
 * A coarse mesh between any number of elements and an enclosure, valid when curved. The enclosure's
 * pieces and edges come last. `scale` is the largest body. Periodic sides match.
 */
TriangleMesh enclosed_mesh(const std::vector<Section> &elements, const Enclosure &enclosure,
                           const Section &scale, double fineness);
} // namespace fulmar::internal
