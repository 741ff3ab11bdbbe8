#include "geometry_samples.h"

namespace fulmar::internal
{
namespace
{
const dealii::Point<3> inner_unit_point(0.31, 0.33, 0.36);

/// Calls `use` with each block and the number of its face on these boundaries.
template <typename Use>
void for_block_faces(const SolidGeometry &geometry, const BoundaryIds &ids, const Use &use)
{
  if (geometry.blocks)
    for (const Block<3> &block : geometry.blocks->blocks)
      for (unsigned int face = 0; face < block.boundary_ids.size(); ++face)
        if (ids.count(block.boundary_ids[face]) != 0)
          use(block, face);
}

/// The same for the facets about tetrahedra.
template <typename Use>
void for_facets(const SolidGeometry &geometry, const BoundaryIds &ids, const Use &use)
{
  if (geometry.tetrahedra)
    for (const Facet &facet : geometry.tetrahedra->surface->facets())
      if (ids.count(facet.boundary_id) != 0)
        use(facet);
}
} // namespace

std::vector<Point2> cell_samples(const CaseGeometry &geometry)
{
  const TriangleMesh &mesh = geometry.mesh;
  std::vector<Point2> points;
  points.reserve(mesh.triangles.size());
  for (const auto &[a, b, c] : mesh.triangles)
    points.emplace_back(0.31 * mesh.vertices[a] + 0.33 * mesh.vertices[b] +
                        0.36 * mesh.vertices[c]);
  return points;
}

std::vector<dealii::Point<3>> cell_samples(const SolidGeometry &geometry)
{
  std::vector<dealii::Point<3>> points;
  points.reserve(geometry.n_cells());
  if (geometry.tetrahedra)
    for (const LooseTetrahedron &cell : geometry.tetrahedra->cells)
      points.push_back(CurvedTetrahedron{cell.vertices}.map(0.7 * inner_unit_point));
  else
    for (const Block<3> &block : geometry.blocks->blocks)
      points.push_back(map_point(*geometry.blocks, block, inner_unit_point));
  return points;
}

std::vector<FacePoint<2>> boundary_samples(const CaseGeometry &geometry, const BoundaryIds &ids)
{
  std::vector<FacePoint<2>> points;
  for (const BoundaryEdge &edge : geometry.mesh.boundary_edges)
    if (const BoundaryPiece &piece = geometry.mesh.domain[edge.piece];
        ids.count(piece.boundary_id) != 0)
      for (const double share : {0.03, 0.47, 0.97})
      {
        const auto [first, last] = edge.parameters;
        const double t = (1 - share) * first + share * last;
        const Vector2 tangent = piece.curve->tangent(t);
        points.push_back({tangent.norm() * (last - first) / 3,
                          dealii::cross_product_2d(tangent) / tangent.norm(),
                          piece.curve->position(t)});
      }
  return points;
}

std::vector<FacePoint<3>> boundary_samples(const SolidGeometry &geometry, const BoundaryIds &ids)
{
  std::vector<FacePoint<3>> points;
  for_facets(geometry, ids,
             [&](const Facet &facet)
             {
               const auto [place, slopes] = facet.evaluate({0.31, 0.33});
               const Vector3 area = dealii::cross_product_3d(slopes[0], slopes[1]) / 2;
               points.push_back({area.norm(), area / area.norm(), Point3(place)});
             });
  for_block_faces(geometry, ids,
                  [&](const Block<3> &block, const unsigned int face)
                  {
                    constexpr double step = 0.1;
                    dealii::Point<3> on_face = inner_unit_point;
                    on_face[face / 2] = face % 2;
                    const auto tangent = [&](const unsigned int axis)
                    {
                      const auto shift = step * dealii::Point<3>::unit_vector(axis % 3);
                      return (map_point(*geometry.blocks, block, on_face + shift) -
                              map_point<3>(*geometry.blocks, block, on_face + (-1) * shift)) /
                             (2 * step);
                    };
                    const Direction<3> area =
                        (face % 2 == 1 ? 1. : -1.) *
                        dealii::cross_product_3d(tangent(face / 2 + 1), tangent(face / 2 + 2));
                    points.push_back({area.norm(), area / area.norm(),
                                      map_point(*geometry.blocks, block, on_face)});
                  });
  return points;
}

std::vector<Point2> boundary_vertices(const CaseGeometry &geometry, const BoundaryIds &ids)
{
  std::vector<Point2> points;
  for (const BoundaryEdge &edge : geometry.mesh.boundary_edges)
    if (ids.count(geometry.mesh.domain[edge.piece].boundary_id) != 0)
      for (const unsigned int vertex : edge.vertices)
        points.push_back(geometry.mesh.vertices[vertex]);
  return points;
}

std::vector<Point2> boundary_vertices(const SolidGeometry &geometry, const BoundaryIds &ids)
{
  std::vector<Point2> points;
  for_facets(geometry, ids,
             [&](const Facet &facet)
             {
               for (unsigned int i = 0; i < 3; ++i)
                 points.emplace_back(facet.corner(i)[0], facet.corner(i)[geometry.up]);
             });
  for_block_faces(geometry, ids,
                  [&](const Block<3> &block, const unsigned int face)
                  {
                    for (unsigned int v = 0; v < block.vertices.size(); ++v)
                      if ((v >> (face / 2) & 1) == face % 2)
                      {
                        const auto &vertex = geometry.blocks->vertices[block.vertices[v]];
                        points.emplace_back(vertex[0], vertex[geometry.up]);
                      }
                  });
  return points;
}
} // namespace fulmar::internal
