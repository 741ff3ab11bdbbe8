#pragma once

#include <fulmar/geometry/section.h>
#include <fulmar/geometry/triangle_mesh.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "geometry/readers/mesh_file.h"

namespace fulmar::internal
{
/// Meshes with more are refused.
constexpr std::size_t max_boundary_edges = 200000;
constexpr std::size_t max_boundary_loops = 1000;

/// The boundary edges with one tag, or the untagged ones of one loop.
struct MeshBoundary
{
  /// Its index in PlaneMesh::boundaries.
  dealii::types::boundary_id boundary_id = 0;

  /// The number in the file. Untagged edges have none.
  std::optional<int> tag;

  /// May be empty.
  std::string name;

  /// As in the file.
  std::size_t n_edges = 0;

  bool is_on_outer_loop = false;

  /// The holes on which it has edges, as indices into PlaneMesh::holes.
  std::vector<unsigned int> holes;

  /// Whether it shares none of its loops with another boundary.
  bool is_closed = false;

  /// That of the mesh.
  unsigned int dimension = 2;

  /// For messages: `"wall" (tag 3)`, `tag 1001`, `the untagged edges of hole 1`.
  std::string label() const;
};

/// A body in the flow.
struct MeshHole
{
  /**
   * Its pieces are those of the domain. Without a sharp trailing edge, `trailing_edge` is the
   * middle of a blunt base or else the rear end. The leading edge is the point farthest from it.
   */
  Section section;

  /// Whether the body ends downstream, along x, in exactly one sharp edge.
  bool has_sharp_trailing_edge = false;

  /// In ascending order.
  std::vector<dealii::types::boundary_id> boundary_ids;
};

/// Unsplit cells. Their curved edges are not checked or mended, as the triangles' are.
struct QuadrilateralMesh
{
  /// Numbered as in the triangle mesh, unless cells of that were mended.
  std::vector<Point2> vertices;

  /// The corners of each cell, anticlockwise.
  std::vector<std::array<unsigned int, 4>> cells;

  /// On the pieces of the triangle mesh's domain.
  std::vector<BoundaryEdge> boundary_edges;
};

/// A user's mesh, with the smooth boundary that its nodes lie on.
struct PlaneMesh
{
  /// Valid when curved to geometry_degree and to enriched_geometry_degree.
  TriangleMesh mesh;

  /// By ascending tag, and then the untagged ones.
  std::vector<MeshBoundary> boundaries;

  /// The one with the longest chord first.
  std::vector<MeshHole> holes;

  /// Present if the file has no triangles.
  std::optional<QuadrilateralMesh> quadrilaterals;

  /// One line for the user: what was read, and what was changed.
  std::string summary;

  /// Those of the file included.
  std::vector<std::string> warnings;
};

/**
 * Checks a mesh, splits its quadrilaterals, and fits lines, arcs and splines to its boundary nodes.
 * Pieces end at corners and where the tag changes. Throws InputError, also for a mesh of volumes.
 */
PlaneMesh recover_plane_mesh(const MeshFile &file);
} // namespace fulmar::internal
