#pragma once

#include <fulmar/driver/case_geometry.h>

#include <variant>

#include "geometry/blocks/block_mesh.h"

namespace fulmar::internal
{
/// A domain in space, with its first mesh. Members mean what those of CaseGeometry do.
struct SolidGeometry
{
  std::shared_ptr<const BlockMesh<3>> blocks;
  std::vector<CaseBoundary> boundaries;

  /// Seen along the z axis.
  std::vector<Body> bodies;

  BoundaryIds force_boundaries;
  std::optional<double> truncation_radius;
  std::vector<std::string> notes;
  std::string title;

  /// Of an extruded section, and otherwise zero.
  double span = 0;

  /// The whole body's own, or zero.
  double reference_area = 0;

  /// Whether the mesh is a quarter of a flow that is symmetric in y and z.
  bool is_quarter = false;

  /// As in SolidMesh.
  bool has_kinks = false;

  double angle_offset = 0;

  /// Those that the blocks were cut from, if any.
  TriangleMesh extruded_triangles{};
};

template <int dim>
using GeometryIn = std::conditional_t<dim == 2, CaseGeometry, SolidGeometry>;

using AnyGeometry = std::variant<CaseGeometry, SolidGeometry>;

/**
 * The geometry that settings describe, with a condition on each boundary. Triangles that are given
 * take the place of its own first ones, if they lie on its boundary. Throws InputError.
 */
AnyGeometry read_geometry(const Settings &settings, const TriangleMesh &first_triangles = {});
} // namespace fulmar::internal
