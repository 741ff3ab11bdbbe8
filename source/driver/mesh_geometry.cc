#include <fulmar/geometry/block_meshes.h>
#include <fulmar/remesh/coarsening.h>

#include "boundary_names.h"
#include "geometries.h"

namespace fulmar::internal
{
namespace
{
std::string likely_condition(const MeshBoundary &boundary, const bool has_holes)
{
  const bool is_far = has_holes && boundary.is_on_outer_loop;
  if (!boundary.name.empty())
    return condition_of_usual_name(boundary.name, is_far);
  if (!boundary.is_on_outer_loop)
    return "wall";
  return is_far && boundary.holes.empty() ? "far field" : "";
}

/// Gives a hole ids of its own where it shares a tag with another loop, so that it has its own
/// forces.
Body separate_body(const PlaneMesh &plane, const MeshHole &hole, CaseGeometry &geometry)
{
  Body body{
      {}, hole.section.leading_edge, hole.section.trailing_edge, hole.has_sharp_trailing_edge};
  const std::set curves(hole.section.pieces.begin(), hole.section.pieces.end());
  for (const auto id : hole.boundary_ids)
  {
    const MeshBoundary &boundary = plane.boundaries[id];
    if (boundary.holes.size() == 1 && !boundary.is_on_outer_loop)
    {
      body.boundaries.insert(id);
      continue;
    }
    CaseBoundary part = geometry.boundaries[id];
    part.id = geometry.boundaries.size();
    geometry.boundaries.push_back(part);
    body.boundaries.insert(part.id);
    for (BoundaryPiece &piece : geometry.mesh.domain)
      if (piece.boundary_id == id && curves.count(piece.curve) != 0)
        piece.boundary_id = part.id;
  }
  return body;
}

/// A mesh for a scheme of second order may leave no room to adapt within the limit on unknowns.
void fit_to_limit(const Settings &settings, CaseGeometry &geometry)
{
  const unsigned int degree = settings.discretization.degree;
  const double most_cells = 0.6 * settings.goal.max_unknowns / (2. * (degree + 1) * (degree + 2));
  if (settings.adaptation.mode == "fixed" || settings.goal.max_levels == 1 ||
      settings.adaptation.adaptor == "forest" || settings.geometry.span > 0 ||
      geometry.mesh.triangles.size() <= most_cells)
    return;
  geometry.mesh = coarsened(geometry.mesh, most_cells / 4);
  geometry.notes.push_back("The mesh is coarsened to " +
                           std::to_string(geometry.mesh.triangles.size()) +
                           " cells, to leave room below Goal/Max unknowns.");
}

template <typename Geometry, typename Mesh>
void describe_mesh(const Settings &settings, Mesh &mesh, const bool has_holes, Geometry &geometry)
{
  if (settings.geometry.far_field_radius != 0 || settings.geometry.first_mesh_fineness != 1)
    mesh.warnings.emplace_back(
        "Far field radius and First mesh fineness do not change a mesh from a file.");
  add_notes(geometry, mesh.summary, mesh.warnings);
  for (const MeshBoundary &boundary : mesh.boundaries)
    geometry.boundaries.push_back({boundary.boundary_id, boundary.name,
                                   likely_condition(boundary, has_holes), boundary.tag,
                                   boundary.label()});
}

SolidGeometry solid_mesh_geometry(const Settings &settings, SolidMesh solid)
{
  SolidGeometry result;
  result.blocks = std::make_shared<BlockMesh<3>>(std::move(solid.mesh));
  result.has_kinks = solid.has_kinks;
  describe_mesh(settings, solid, solid.n_holes > 0, result);
  return result;
}

CaseGeometry plane_mesh_geometry(const Settings &settings, PlaneMesh plane)
{
  CaseGeometry result;
  result.mesh = std::move(plane.mesh);
  if (plane.quadrilaterals)
    result.quadrilaterals = std::make_shared<QuadrilateralMesh>(std::move(*plane.quadrilaterals));
  describe_mesh(settings, plane, !plane.holes.empty(), result);
  for (const MeshHole &hole : plane.holes)
    result.bodies.push_back(separate_body(plane, hole, result));

  BoundaryIds used;
  for (const BoundaryPiece &piece : result.mesh.domain)
    used.insert(piece.boundary_id);
  const auto is_unused = [&](const CaseBoundary &boundary) { return used.count(boundary.id) == 0; };
  result.boundaries.erase(
      std::remove_if(result.boundaries.begin(), result.boundaries.end(), is_unused),
      result.boundaries.end());

  fit_to_limit(settings, result);
  return result;
}
} // namespace

AnyGeometry mesh_geometry(const Settings &settings)
{
  const MeshFile file = read_mesh_file(settings.geometry.mesh);
  if (has_volumes(file))
    return solid_mesh_geometry(settings, recover_solid_mesh(file));
  return plane_mesh_geometry(settings, recover_plane_mesh(file));
}
} // namespace fulmar::internal
