#include "surface_features.h"

#include <map>
#include <set>

namespace fulmar::internal
{
namespace
{
/// No mesh of flat facets stands for a smooth surface with a larger angle than this between them.
constexpr double sharpest_facet_turn = 0.7;

/// The same for curved ones.
constexpr double sharpest_curved_turn = 0.35;

/// Whether flat facets turn far more at an edge than about the same axis beside it.
bool turns_abruptly(const std::vector<Facet> &facets, const FacetLinks &links,
                    const unsigned int edge)
{
  constexpr double least_turn = 0.02;
  constexpr double contrast = 3;
  const double turn = std::abs(links.turn(facets, edge));
  if (turn < least_turn)
    return false;
  Vector3 axis = facets[edge / 3].tangent(edge % 3, 0);
  axis /= axis.norm();
  for (const unsigned int half : {edge, links.twins[edge]})
  {
    const Vector3 normal = facets[half / 3].normal({});
    for (const unsigned int other : links.sector(facets, FacetLinks::previous(half)))
      if (contrast *
              std::abs(dealii::cross_product_3d(normal, facets[other / 3].normal({})) * axis) >
          turn)
        return false;
  }
  return true;
}
} // namespace

void mark_features(const std::vector<int> &parts, std::vector<Facet> &facets)
{
  const FacetLinks links(facets);
  const unsigned int n_edges = 3 * facets.size();
  const bool are_flat = std::all_of(facets.begin(), facets.end(),
                                    [](const Facet &facet) { return facet.degree == 1; });
  const double sharpest = are_flat ? sharpest_facet_turn : sharpest_curved_turn;
  const auto mark_ridges = [&](const auto &is_ridge)
  {
    std::vector<unsigned int> found;
    for (unsigned int edge = 0; edge < n_edges; ++edge)
      if (edge < links.twins[edge] && is_ridge(edge))
        found.insert(found.end(), {edge, links.twins[edge]});
    for (const unsigned int edge : found)
      facets[edge / 3].is_ridge[edge % 3] = true;
  };
  mark_ridges(
      [&](const unsigned int edge)
      {
        return parts[edge / 3] != parts[links.twins[edge] / 3] ||
               std::abs(links.turn(facets, edge)) > sharpest;
      });

  // The facets of a mesh file's orders miss a smooth surface's normals by less than this.
  constexpr double least_curved_kink = 0.08;
  mark_ridges(
      [&](const unsigned int edge)
      {
        return are_flat ? turns_abruptly(facets, links, edge)
                        : facets[edge / 3].degree <= 4 &&
                              std::abs(links.turn(facets, edge)) > least_curved_kink;
      });

  std::map<unsigned int, std::vector<Vector3>> ridge_tangents;
  std::set<unsigned int> corners;
  for (unsigned int edge = 0; edge < n_edges; ++edge)
  {
    const Facet &facet = facets[edge / 3];
    if (facet.is_ridge[edge % 3])
      ridge_tangents[facet.vertices[edge % 3]].push_back(facet.tangent(edge % 3, 0));
    if (links.spread(facets, edge) > sharpest)
      corners.insert(facet.vertices[edge % 3]);
  }
  for (const auto &[vertex, tangents] : ridge_tangents)
    if (tangents.size() != 2 || angle_between(tangents[0], -tangents[1]) > sharpest)
      corners.insert(vertex);
  for (Facet &facet : facets)
    for (unsigned int i = 0; i < 3; ++i)
      facet.is_corner[i] = corners.count(facet.vertices[i]) != 0;
}
} // namespace fulmar::internal
