#include "extruded_tetrahedra.h"

#include <boost/crc.hpp>

#include "geometry/cells/curved_triangle.h"
#include "tetrahedral_file.h"

namespace fulmar::internal
{
namespace
{
class Extrusion
{
public:
  Extrusion(const TriangleMesh &plane, const double span)
      : span(span), n_vertices(plane.vertices.size())
  {
    file.file_name = "The extruded mesh";
    file.dimension = 3;
    for (const unsigned int top : {0, 1})
      for (const Point2 &vertex : plane.vertices)
        add_node(vertex, top);

    const std::vector<CurvedTriangle> shapes = curved_triangles(plane, order);
    for (std::size_t k = 0; k < shapes.size(); ++k)
      add_prism(plane.triangles[k], shapes[k]);
    for (const BoundaryEdge &edge : plane.boundary_edges)
      add_wall(edge, plane.domain[edge.piece]);
  }

  MeshFile file;

  /// The two sides have the first two tags, and each piece of the plane boundary another.
  std::map<int, dealii::types::boundary_id> ids = {{1, side_id}, {2, side_id}};

private:
  static constexpr unsigned int order = BernsteinBasis<2>::max_degree;

  unsigned int add_node(const Point2 &point, const double height)
  {
    file.nodes.emplace_back(point[0], point[1], height * span);
    return file.nodes.size() - 1;
  }

  void add_prism(const std::array<unsigned int, 3> &corners, const CurvedTriangle &shape)
  {
    MeshElement prism{ElementShape::prism, 1, 0, file.cells.size(), 0, {}};
    const auto &basis = BernsteinBasis<2>::of_degree(shape.is_curved() ? order : 1);
    for (const unsigned int top : {0, 1})
    {
      MeshElement &side = file.faces.emplace_back();
      side.shape = ElementShape::triangle;
      side.order = basis.degree;
      side.tag = 1 + top;
      for (unsigned int k = 0; k < basis.size(); ++k)
      {
        const auto &powers = basis.powers[k];
        const std::size_t corner =
            std::find(powers.begin(), powers.end(), basis.degree) - powers.begin();
        side.nodes.push_back(corner < 3 ? corners[corner] + top * n_vertices
                                        : add_node(shape.map(basis.lattice_point(k)), top));
      }
      for (const unsigned int corner : corners)
        prism.nodes.push_back(corner + top * n_vertices);
    }
    file.cells.push_back(prism);
  }

  void add_wall(const BoundaryEdge &edge, const BoundaryPiece &piece)
  {
    const auto [from, to] = edge.vertices;
    const auto plane_point = [&](const unsigned int v)
    { return Point2(file.nodes[v][0], file.nodes[v][1]); };
    const CurvedTriangle shape{{{plane_point(from), plane_point(to), plane_point(from)}},
                               {{fit_edge_modes(*piece.curve, edge.parameters, order), {}, {}}}};
    MeshElement wall{ElementShape::quadrilateral, order, int(3 + edge.piece), 0, 0, {}};
    ids[wall.tag] = piece.boundary_id;
    for (unsigned int j = 0; j <= order; ++j)
      for (unsigned int i = 0; i <= order; ++i)
        wall.nodes.push_back(
            i % order == 0 && j % order == 0
                ? edge.vertices[i / order] + j / order * n_vertices
                : add_node(shape.map(Point2(double(i) / order, 0)), double(j) / order));
    file.faces.push_back(wall);
  }

  double span;
  unsigned int n_vertices;
};
} // namespace

TetrahedralMesh extruded_tetrahedra(const TriangleMesh &plane, const double span)
{
  // The checksum is that of the curves, as the first mesh on them may change with a release.
  boost::crc_32_type crc;
  for (const BoundaryPiece &piece : plane.domain)
    for (const double t : {0.3, 0.7})
    {
      const Point2 point = piece.curve->position(t);
      const std::array<float, 2> numbers = {{float(point[0]), float(point[1])}};
      crc.process_bytes(numbers.data(), sizeof(numbers));
    }
  const Extrusion extrusion(plane, span);
  return recover_tetrahedra(extrusion.file, extrusion.ids, crc.checksum()).mesh;
}
} // namespace fulmar::internal
