#pragma once

#include <optional>
#include <string>
#include <vector>

#include "block_mesh.h"
#include "geometry/generation/channel_mesh.h"
#include "geometry/import/plane_mesh.h"

// The maps of these meshes own what they need, and are meant for the closed unit cell only.

namespace fulmar::internal
{
/// The boundary id of symmetry planes. It is above those of any plane mesh.
constexpr dealii::types::boundary_id side_id = 1000000;

/**
 * Blocks whose boundary is exactly that of `mesh.domain`, with its ids. They are the quadrilaterals
 * of PlaneMesh, if these are given and all can be curved validly: thin layers bend with their wall.
 * Otherwise each triangle is split into three.
 */
BlockMesh<2> blocks_of(const TriangleMesh &mesh,
                       const std::optional<QuadrilateralMesh> &quadrilaterals = {});

/// One layer from z = 0 to `span`, whose two sides have side_id. Throws InputError.
BlockMesh<3> extruded(const BlockMesh<2> &plane, double span);

/**
 * The quarter y, z >= 0 of the space between a sphere of diameter 1 (wall_id) and one of
 * `far_radius` (far_field_id) about the origin. The planes have side_id. Each shell has six blocks
 * of 45 degrees, about as deep as wide, which `fineness` divides. Throws InputError.
 */
BlockMesh<3> sphere_blocks(double far_radius, double fineness = 1);

/**
 * The channel \f$|x| \le 1.5\f$, \f$0 \le z \le 0.5\f$,
 * \f$0.0625 e^{-25 x^2} (3 + \cos 2 \pi z) / 4 \le y \le 0.8\f$, as `fineness` times 8 by 2 by 2
 * blocks. It has the ids of bump_channel(), and side_id at both ends of z. Throws InputError.
 */
BlockMesh<3> bump_blocks(double fineness = 1);

/// What is known of a user's mesh in three dimensions, besides its cells.
struct SolidMeshFacts
{
  /**
   * By ascending tag, and then the untagged faces of each closed surface. Such surfaces take the
   * place of loops, and faces that of edges. A body that touches a symmetry plane is no hole.
   */
  std::vector<MeshBoundary> boundaries;

  unsigned int n_holes = 0;

  /// One line for the user: what was read, and what was changed.
  std::string summary;

  /// Those of the file included.
  std::vector<std::string> warnings;
};

/// One of hexahedra. Its boundary is the file's polynomials.
struct SolidMesh : SolidMeshFacts
{
  BlockMesh<3> mesh;

  /// Whether faces of one boundary meet at slight angles, as those of a low order do on a curve.
  bool has_kinks = false;
};

/// Whether a file is not for recover_plane_mesh().
bool has_volumes(const MeshFile &file);

/// Whether it is for recover_solid_mesh().
bool has_only_hexahedra(const MeshFile &file);

/// Checks hexahedra of order 1 to 4, and mirrors the left-handed ones. Throws InputError.
SolidMesh recover_solid_mesh(const MeshFile &file);
} // namespace fulmar::internal
