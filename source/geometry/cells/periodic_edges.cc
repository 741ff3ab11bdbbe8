#include "periodic_edges.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <map>

namespace fulmar::internal
{
bool is_periodic(const Domain &domain)
{
  return std::any_of(domain.begin(), domain.end(),
                     [](const BoundaryPiece &piece) { return piece.partner.has_value(); });
}

bool has_periodic_edge(const Domain &domain, const LooseTriangle &triangle)
{
  return std::any_of(triangle.pieces.begin(), triangle.pieces.end(),
                     [&](const unsigned int piece) { return is_periodic(domain, piece); });
}

Vector2 period_of(const Domain &domain, const unsigned int piece)
{
  return domain[*domain[piece].partner].curve->position(1) - domain[piece].curve->position(0);
}

std::vector<std::array<TriangleEdge, 2>> partner_edges(const Domain &domain,
                                                       const std::vector<LooseTriangle> &triangles)
{
  // By the lower piece, and by the parameter on it at which an edge starts.
  std::array<std::map<std::pair<unsigned int, double>, TriangleEdge>, 2> sides;
  for (unsigned int k = 0; k < triangles.size(); ++k)
    for (unsigned int i = 0; i < 3; ++i)
      if (const unsigned int piece = triangles[k].pieces[i]; is_periodic(domain, piece))
      {
        const auto [first, last] = triangles[k].parameters[i];
        if (const unsigned int partner = *domain[piece].partner; piece < partner)
          sides[0][{piece, first}] = {k, i};
        else
          sides[1][{partner, 1 - last}] = {k, i};
      }

  const auto are_alike = [](const auto &a, const auto &b)
  { return a.first.first == b.first.first && std::abs(a.first.second - b.first.second) < 1e-13; };
  if (!std::equal(sides[0].begin(), sides[0].end(), sides[1].begin(), sides[1].end(), are_alike))
    throw ComputationError("The mesh's periodic sides do not match.");
  std::vector<std::array<TriangleEdge, 2>> pairs;
  auto second = sides[1].begin();
  for (const auto &first : sides[0])
    pairs.push_back({{first.second, second++->second}});
  return pairs;
}
} // namespace fulmar::internal
