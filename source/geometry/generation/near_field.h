#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <limits>

#include "triangulate.h"
#include "wall_division.h"

// The steps that all first meshes about sections share.

namespace fulmar::internal
{
/// The edges of each element, and then perhaps those of an outer boundary.
using WallEdges = std::vector<std::vector<WallEdge>>;

/// `outer` is the distance from other boundaries. Throws InputError if two elements touch.
WallEdges divide_walls(const std::vector<Section> &elements, double fineness,
                       const Clearance &outer = {});

const Section &largest_element(const std::vector<Section> &elements);

/// From the edge of the near field about something of this reach, out to the far field's radius.
std::vector<double> ring_radii(double reach, double radius);

/// The part of a domain that Gmsh meshes. Its tolerances suit a unit chord at the origin.
class NearField
{
public:
  /// Cells grow with their distance from the sides of `walls`, up to a length.
  NearField(const std::vector<Polygon> &walls, const Section &section, double fineness,
            double longest_edge = std::numeric_limits<double>::infinity());

  double edge_length(const Point2 &point) const { return chord * size_at(normalised(point)); }

  PolygonMesh mesh(const std::vector<Polygon> &holes, const Polygon &outer) const;

private:
  Point2 normalised(const Point2 &point) const { return Point2(point - origin) / chord; }
  Polygon normalised(Polygon polygon) const;
  double size_at(const Point2 &unit_point) const;

  Point2 origin;
  double chord;
  double fineness;
  double largest_size;
  std::vector<Polygon> unit_walls;
};

/// The elements' edges come first, element by element, and edge i starts at vertex i.
TriangleMesh with_walls(const std::vector<Section> &elements, const WallEdges &edges,
                        PolygonMesh near_field);

/// Appends one more loop in that way. Its partners are counted from its own first piece.
void add_loop(const Domain &pieces, const std::vector<WallEdge> &edges, TriangleMesh &mesh);

/**
 * Bisects edges until the mesh that `assemble` makes of them and of the elements' polygons is valid
 * when curved. Throws InputError for an element that crosses itself.
 */
TriangleMesh valid_first_mesh(
    const std::vector<Section> &elements, WallEdges edges,
    const std::function<TriangleMesh(const std::vector<Polygon> &, WallEdges &)> &assemble);
} // namespace fulmar::internal
