#pragma once

#include <fulmar/internal/loose_triangle.h>

#include "curved_triangle.h"

namespace fulmar::internal
{
/// The piece of an edge that has a cell of another patch beyond it.
constexpr unsigned int cut_piece = LooseTriangle::interior;

/// Some triangles of a mesh, as a mesh of their own.
struct Patch
{
  TriangleMesh mesh;

  /// Of its vertices.
  std::vector<std::uint64_t> names;
};

/// Triangles keep their order, and vertices come in that of their names. Cuts are not listed.
Patch join_triangles(const Domain &domain, const std::vector<LooseTriangle> &triangles);

/**
 * The same with a closed boundary: each cut is a boundary edge of cut_piece, and a vertex at which
 * the patch touches itself has a copy for each fan of cells.
 */
Patch cut_out_triangles(const Domain &domain, const std::vector<LooseTriangle> &triangles);

/// Their ids are their indices. Without `names`, so are the names of the vertices.
std::vector<LooseTriangle> loose_triangles(const TriangleMesh &mesh,
                                           const std::vector<std::uint64_t> &names = {});

CurvedTriangle curved_triangle(const Domain &domain, const LooseTriangle &triangle,
                               unsigned int degree);

/// How the boundary edges of some triangles lie on a domain. The counts of shares add up.
struct DomainCover
{
  DomainCover(const Domain &domain, const std::vector<LooseTriangle> &triangles);

  /// Whether each piece has an edge, and each edge starts on its piece.
  bool is_exact() const;

  std::vector<unsigned int> n_edges_on_piece;
  unsigned int n_stray_edges = 0;
};
} // namespace fulmar::internal
