#include "wider_far_field.h"

#include <map>

namespace fulmar::internal
{
void widen_far_field(TriangleMesh &mesh, const double factor)
{
  std::vector<BoundaryEdge *> edges;
  std::map<unsigned int, unsigned int> places;
  std::vector<std::array<Point2, 2>> rays;
  for (BoundaryEdge &edge : mesh.boundary_edges)
    if (edge.piece < mesh.domain.size() && mesh.domain[edge.piece].boundary_id == far_field_id)
    {
      edges.push_back(&edge);
      places[edge.vertices[0]] = rays.size();
      rays.push_back({{mesh.vertices[edge.vertices[0]],
                       mesh.domain[edge.piece].curve->position(edge.parameters[0])}});
    }
  std::vector<unsigned int> successors;
  successors.reserve(edges.size());
  for (const BoundaryEdge *edge : edges)
    successors.push_back(places[edge->vertices[1]]);

  constexpr double largest_ratio = 3.2;
  const int n_rings = static_cast<int>(std::ceil(std::log(factor) / std::log(largest_ratio)));
  for (int ring = 1; ring <= n_rings; ++ring)
  {
    const double share = (std::pow(factor, 1. * ring / n_rings) - 1) / (factor - 1);
    const unsigned int first = mesh.vertices.size();
    for (const auto &[inner, outer] : rays)
      mesh.vertices.push_back(ring == n_rings ? outer : inner + share * (outer - inner));
    for (unsigned int k = 0; k < edges.size(); ++k)
    {
      const std::array<unsigned int, 2> inner = edges[k]->vertices;
      const std::array<unsigned int, 2> outer = {{first + k, first + successors[k]}};
      mesh.triangles.push_back({{inner[0], outer[0], outer[1]}});
      mesh.triangles.push_back({{inner[0], outer[1], inner[1]}});
      edges[k]->vertices = outer;
    }
  }
}
} // namespace fulmar::internal
