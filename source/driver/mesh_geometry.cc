#include <fulmar/geometry/plane_mesh.h>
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
      geometry.mesh.triangles.size() <= most_cells)
    return;
  geometry.mesh = coarsened(geometry.mesh, most_cells / 4);
  geometry.notes.push_back("The mesh is coarsened to " +
                           std::to_string(geometry.mesh.triangles.size()) +
                           " cells, to leave room below Goal/Max unknowns.");
}
} // namespace

CaseGeometry mesh_geometry(const Settings &settings)
{
  PlaneMesh plane = recover_plane_mesh(read_mesh_file(settings.geometry.mesh));
  CaseGeometry result;
  result.mesh = std::move(plane.mesh);
  if (settings.geometry.far_field_radius != 0 || settings.geometry.first_mesh_fineness != 1)
    plane.warnings.emplace_back(
        "Far field radius and First mesh fineness do not change a mesh from a file.");
  add_notes(result, plane.summary, plane.warnings);

  for (const MeshBoundary &boundary : plane.boundaries)
    result.boundaries.push_back({boundary.boundary_id, boundary.name,
                                 likely_condition(boundary, !plane.holes.empty()), boundary.tag,
                                 boundary.label()});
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
} // namespace fulmar::internal
