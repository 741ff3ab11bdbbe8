#include "wider_far_field.h"

#include <map>

#include "geometry/cells/patch.h"
#include "parallel/simplex_shares.h"

namespace fulmar::internal
{
namespace
{
bool is_far_field(const Domain &domain, const unsigned int piece)
{
  return piece < domain.size() && domain[piece].boundary_id == far_field_id;
}

void add_far_rings(TriangleMesh &mesh, const double factor)
{
  std::vector<BoundaryEdge *> edges;
  std::map<unsigned int, unsigned int> places;
  std::vector<std::array<Point2, 2>> rays;
  for (BoundaryEdge &edge : mesh.boundary_edges)
    if (is_far_field(mesh.domain, edge.piece))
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
} // namespace

void widen_far_field(const Domain &domain, const double factor, const unsigned int degree,
                     std::vector<LooseTriangle> &cells, const MPI_Comm communicator)
{
  std::uint64_t next_name = end_of_names(cells, communicator);
  std::uint64_t next_id = dealii::Utilities::MPI::sum(cells.size(), communicator);

  // The outermost cells are few, so the first rank takes them all.
  const auto is_inner = [&](const LooseTriangle &cell)
  {
    return std::none_of(cell.pieces.begin(), cell.pieces.end(),
                        [&](const unsigned int piece) { return is_far_field(domain, piece); });
  };
  const auto first_outer = std::stable_partition(cells.begin(), cells.end(), is_inner);
  std::vector<LooseTriangle> outer(first_outer, cells.end());
  cells.erase(first_outer, cells.end());
  outer = migrate(outer, std::vector<unsigned int>(outer.size(), 0), communicator);

  Patch patch = join_triangles(domain, outer);
  add_far_rings(patch.mesh, factor);
  while (patch.names.size() < patch.mesh.vertices.size())
    patch.names.push_back(next_name++);
  for (LooseTriangle &cell : loose_triangles(patch.mesh, patch.names))
  {
    const bool is_old = cell.id < outer.size();
    cell.degree = is_old ? outer[cell.id].degree : degree;
    cell.id = is_old ? outer[cell.id].id : next_id++;
    cells.push_back(cell);
  }
}
} // namespace fulmar::internal
