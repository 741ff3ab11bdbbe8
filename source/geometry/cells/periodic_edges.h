#pragma once

#include <fulmar/internal/loose_triangle.h>

namespace fulmar::internal
{
bool is_periodic(const Domain &domain);

/// It takes the piece of an interior edge too.
inline bool is_periodic(const Domain &domain, const unsigned int piece)
{
  return piece < domain.size() && domain[piece].partner.has_value();
}

bool has_periodic_edge(const Domain &domain, const LooseTriangle &triangle);

/// The translation from a periodic piece to its partner.
Vector2 period_of(const Domain &domain, unsigned int piece);

/// The edge of a triangle from one of its vertices to the next.
struct TriangleEdge
{
  unsigned int triangle;
  unsigned int edge;
};

/**
 * All periodic edges of a mesh in pairs, from the triangles that have one. The first of a pair is
 * on the lower piece, and they are in the order of that. Throws ComputationError unless they match.
 */
std::vector<std::array<TriangleEdge, 2>> partner_edges(const Domain &domain,
                                                       const std::vector<LooseTriangle> &triangles);
} // namespace fulmar::internal
