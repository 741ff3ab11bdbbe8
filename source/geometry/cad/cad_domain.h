#pragma once

#include <deal.II/base/bounding_box.h>

#include "cad_file.h"
#include "geometry/tetrahedra/cell_curving.h"

namespace fulmar::internal
{
double largest_side(const dealii::BoundingBox<3> &box);

struct CadOptions
{
  /// The axis along the span, across which a half model is mirrored.
  unsigned int span_axis = 1;

  /// From the body's middle to the far field, in its largest extents, for a box around the body.
  std::function<double(const dealii::BoundingBox<3> &)> radius;
};

/// The space about a solid, out to a box, with Gmsh's tetrahedra.
struct CadDomain
{
  /// Its boundaries have wall_id, far_field_id, side_id for a half model, and wake_id.
  TetrahedralMesh mesh;

  /// Around the walls.
  dealii::BoundingBox<3> body;

  double radius = 0;
  unsigned int n_faces = 0;
  bool is_half_model = false;

  /// Whether the body ends in a flat base, from which a solid wake goes on to the far field.
  bool has_base = false;

  /// The volume between the solid's faces and the surface of the mesh.
  double volume_error = 0;
};

/// Reads a solid through Gmsh and OpenCASCADE, in the file's own unit. Throws InputError.
CadDomain mesh_around_solid(const CadFile &file, const CadOptions &options);
} // namespace fulmar::internal
