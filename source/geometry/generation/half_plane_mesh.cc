#include "half_plane_mesh.h"

#include <fulmar/base/errors.h>

#include "enclosed_mesh.h"
#include "geometry/curves/message_text.h"
#include "geometry/curves/moved_curves.h"
#include "geometry/curves/simple_curves.h"

namespace fulmar::internal
{
namespace
{
constexpr unsigned int n_half_ring_edges = 4;

/// Concentric half circles, from a line on the right that may lie higher to one on the left.
class HalfRings
{
public:
  HalfRings(const Point2 &centre, const double right_height, const double reach,
            const double radius)
      : centre(centre), right_height(right_height), radii(ring_radii(reach, radius))
  {
    if (!(radius >= 1.3 * reach))
      throw InputError("The far field's radius is " + rounded(radius) + ", and the body reaches " +
                       rounded(reach) + " from its centre. Raise Geometry/Far field radius.");
  }

  Point2 vertex(const std::size_t ring, const unsigned int i) const
  {
    const double rise = right_height - centre[1];
    if (i == 0)
      return {centre[0] + std::sqrt(radii[ring] * radii[ring] - rise * rise), right_height};
    return circle(ring).position(1. * i / n_half_ring_edges);
  }

  /// Ends an enclosure at the first ring.
  void close(Enclosure &enclosure) const
  {
    if (radii.size() == 1)
      return enclosure.add(far_field(), n_half_ring_edges);
    for (unsigned int i = 0; i < n_half_ring_edges; ++i)
      enclosure.add({std::make_shared<LineSegment>(vertex(0, i), vertex(0, i + 1))});
    enclosure.n_fixed_edges = n_half_ring_edges;
  }

  /// Adds the other rings to the mesh of that enclosure.
  void extend(const dealii::types::boundary_id left_id, const dealii::types::boundary_id right_id,
              TriangleMesh &mesh) const
  {
    constexpr unsigned int n = n_half_ring_edges;
    const std::size_t last = radii.size() - 1;
    if (last == 0)
      return;
    std::vector<std::array<unsigned int, n + 1>> rings(radii.size());
    for (unsigned int i = n; i > 0; --i)
    {
      std::tie(rings[0][i - 1], rings[0][i]) = std::tuple_cat(mesh.boundary_edges.back().vertices);
      mesh.boundary_edges.pop_back();
      mesh.domain.pop_back();
    }
    for (std::size_t ring = 1; ring <= last; ++ring)
    {
      for (unsigned int i = 0; i <= n; ++i)
      {
        rings[ring][i] = mesh.vertices.size();
        mesh.vertices.push_back(vertex(ring, i));
      }
      for (unsigned int i = 0; i < n; ++i)
      {
        mesh.triangles.push_back({{rings[ring - 1][i], rings[ring][i], rings[ring][i + 1]}});
        mesh.triangles.push_back(
            {{rings[ring - 1][i], rings[ring][i + 1], rings[ring - 1][i + 1]}});
      }
    }

    const auto add_piece =
        [&](const BoundaryPiece &piece, const std::vector<unsigned int> &row, const auto &parameter)
    {
      for (std::size_t k = 1; k < row.size(); ++k)
        mesh.boundary_edges.push_back({{{row[k - 1], row[k]}},
                                       static_cast<unsigned int>(mesh.domain.size()),
                                       {{parameter(k - 1), parameter(k)}}});
      mesh.domain.push_back(piece);
    };
    const auto add_line = [&](const unsigned int i, const dealii::types::boundary_id id)
    {
      std::vector<unsigned int> row;
      for (std::size_t k = 0; k <= last; ++k)
        row.push_back(rings[i == 0 ? k : last - k][i]);
      const Point2 start = mesh.vertices[row.front()];
      const Point2 end = mesh.vertices[row.back()];
      add_piece({std::make_shared<LineSegment>(start, end), id}, row,
                [&](const std::size_t k)
                { return (mesh.vertices[row[k]][0] - start[0]) / (end[0] - start[0]); });
    };
    add_line(0, right_id);
    add_piece(far_field(), {rings[last].begin(), rings[last].end()},
              [](const std::size_t k) { return 1. * k / n_half_ring_edges; });
    add_line(n, left_id);
  }

private:
  CircularArc circle(const std::size_t ring) const
  {
    return {centre, radii[ring], std::asin((right_height - centre[1]) / radii[ring]),
            dealii::numbers::PI};
  }

  BoundaryPiece far_field() const
  {
    const std::size_t last = radii.size() - 1;
    return {with_ends(std::make_shared<CircularArc>(circle(last)), vertex(last, 0),
                      vertex(last, n_half_ring_edges)),
            far_field_id};
  }

  Point2 centre;
  double right_height;
  std::vector<double> radii;
};
} // namespace

TriangleMesh ground_mesh(const std::vector<Section> &elements, const Point2 &centre,
                         const double reach, const double radius, const double fineness)
{
  const HalfRings rings(centre, centre[1], reach, radius);
  Enclosure enclosure;
  enclosure.add(
      {std::make_shared<LineSegment>(rings.vertex(0, n_half_ring_edges), rings.vertex(0, 0)),
       floor_id});
  rings.close(enclosure);
  TriangleMesh mesh = enclosed_mesh(elements, enclosure, largest_element(elements), fineness);
  rings.extend(floor_id, floor_id, mesh);
  return mesh;
}

TriangleMesh meridian_mesh(const BodyOfRevolution &body, const double radius, const double fineness)
{
  const Point2 nose = body.nose();
  const Point2 tail = body.tail();
  const Point2 centre((nose[0] + tail[0]) / 2, 0);
  const Section outline = body.outline();
  double reach = 0;
  for (const auto &piece : body.meridian)
    for (unsigned int i = 0; i <= 64; ++i)
      reach = std::max(reach, centre.distance(piece->position(i / 64.)));
  const HalfRings rings(centre, tail[1], reach, radius);

  Enclosure enclosure;
  enclosure.add({std::make_shared<LineSegment>(rings.vertex(0, n_half_ring_edges), nose), axis_id});
  for (const auto &piece : body.meridian)
    enclosure.pieces.push_back({piece, wall_id});
  std::vector<WallEdge> edges = divide_wall(outline, fineness);
  untangle_wall(outline, edges);
  for (const WallEdge &edge : edges)
    if (edge.piece < body.meridian.size())
      enclosure.edges.push_back({edge.piece + 1, edge.parameters});
  const auto rear_id = body.has_base() ? wake_id : axis_id;
  enclosure.add({std::make_shared<LineSegment>(tail, rings.vertex(0, 0)), rear_id});
  rings.close(enclosure);
  TriangleMesh mesh = enclosed_mesh({}, enclosure, outline, fineness);
  rings.extend(axis_id, rear_id, mesh);
  return mesh;
}
} // namespace fulmar::internal
