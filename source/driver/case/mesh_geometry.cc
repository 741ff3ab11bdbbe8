#include <boost/format.hpp>

#include "adaptation/triangles/parallel_remesher.h"
#include "boundary_guesses.h"
#include "boundary_names.h"
#include "geometries.h"
#include "geometry/blocks/block_meshes.h"
#include "remesh/coarsening.h"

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

template <typename Geometry, typename Mesh>
void describe_mesh(const Mesh &mesh, const bool has_holes, Geometry &geometry)
{
  add_notes(geometry, mesh.summary, mesh.warnings);
  for (const MeshBoundary &boundary : mesh.boundaries)
    geometry.boundaries.push_back({boundary.boundary_id, boundary.name,
                                   likely_condition(boundary, has_holes), boundary.tag,
                                   boundary.label()});
}

template <typename Geometry>
void apply_angle_offset(const MeshFile &file, Geometry &result)
{
  result.angle_offset = file.angle_offset;
  if (file.angle_offset != 0)
    add_warning(result,
                (boost::format("The mesh's AOA_OFFSET of %g degrees is added to Flow/Alpha, "
                               "as in SU2.") %
                 file.angle_offset)
                    .str());
}

SolidGeometry solid_mesh_geometry(const Settings &settings, const MeshFile &file)
{
  SolidGeometry result;
  result.up = lift_axis(settings, file.format == "SU2" ? 2 : 1);
  SolidMeshFacts solid;
  if (has_only_hexahedra(file) && settings.adaptation.adaptor != "tetrahedra")
  {
    SolidMesh hexahedra = recover_solid_mesh(file);
    result.blocks = std::make_shared<BlockMesh<3>>(std::move(hexahedra.mesh));
    result.has_kinks = hexahedra.has_kinks;
    solid = hexahedra;
  }
  else
  {
    TetrahedralFile tetrahedra = usable_tetrahedra(settings, file);
    result.tetrahedra = std::make_shared<TetrahedralMesh>(std::move(tetrahedra.mesh));
    solid = tetrahedra;
  }
  describe_mesh(solid, solid.n_holes > 0, result);
  BoundaryFacts facts{{}, file.periodic_tags};
  for (const MeshBoundary &boundary : solid.boundaries)
    if (boundary.is_closed && !boundary.is_on_outer_loop)
      facts.whole_bodies.insert(boundary.boundary_id);
  check_guessed_conditions<3>(settings, facts, result);
  if (result.up == 2)
    apply_angle_offset(file, result);
  else if (file.angle_offset != 0)
    add_warning(result,
                "The mesh's AOA_OFFSET is not applied, as it turns the stream toward z, and "
                "Flow/Alpha turns it toward y.");
  return result;
}

CaseGeometry plane_mesh_geometry(const Settings &settings, const MeshFile &file)
{
  PlaneMesh plane = recover_plane_mesh(file);
  CaseGeometry result;
  result.mesh = std::move(plane.mesh);
  if (plane.quadrilaterals)
    result.quadrilaterals = std::make_shared<QuadrilateralMesh>(std::move(*plane.quadrilaterals));
  describe_mesh(plane, !plane.holes.empty(), result);
  for (const MeshHole &hole : plane.holes)
    result.bodies.push_back(separate_body(plane, hole, result));

  BoundaryIds used;
  for (const BoundaryPiece &piece : result.mesh.domain)
    used.insert(piece.boundary_id);
  const auto is_unused = [&](const CaseBoundary &boundary) { return used.count(boundary.id) == 0; };
  result.boundaries.erase(
      std::remove_if(result.boundaries.begin(), result.boundaries.end(), is_unused),
      result.boundaries.end());

  BoundaryFacts facts{{}, file.periodic_tags};
  for (const Body &body : result.bodies)
    if (body.boundaries.size() == 1)
      facts.whole_bodies.insert(*body.boundaries.begin());
  check_guessed_conditions<2>(settings, facts, result);

  apply_angle_offset(file, result);
  return result;
}
} // namespace

// Cells that resolve a boundary layer make the first solve slow, and inviscid flow needs none.
void fit_for_adaptation(const Settings &settings, CaseGeometry &geometry)
{
  // A built-in first mesh has about 300 cells for each section.
  constexpr double cells_per_body = 400;
  const std::size_t n_cells = geometry.mesh.triangles.size();
  const bool is_viscous = has_wall_layers(geometry.mesh);
  if (settings.adaptation.mode == "fixed" || settings.goal.max_levels == 1 ||
      settings.adaptation.adaptor == "forest" || settings.geometry.span > 0)
  {
    if (is_viscous)
      add_warning(geometry,
                  "The mesh has the thin cells of a boundary layer, on which the solver is "
                  "slow or fails. Only a plane run that adapts with Adaptation/Adaptor = "
                  "remeshing coarsens them.");
    return;
  }

  // A mesh for a scheme of second order may leave no room to adapt within the limit on unknowns.
  const unsigned int degree = settings.discretization.degree;
  const double most_cells = 0.6 * settings.goal.max_unknowns / (2. * (degree + 1) * (degree + 2));
  if (!is_viscous && n_cells <= most_cells)
    return;
  double wanted = std::min<double>(most_cells / 4, n_cells);
  if (is_viscous)
    wanted = std::min(wanted, cells_per_body * std::max<std::size_t>(geometry.bodies.size(), 1));
  geometry.mesh = is_periodic(geometry.mesh.domain)
                      ? remesh_alone(geometry.mesh, coarser_metrics(geometry.mesh, wanted))
                      : coarsened(geometry.mesh, wanted);
  geometry.notes.push_back("The mesh is coarsened to " +
                           std::to_string(geometry.mesh.triangles.size()) + " cells, " +
                           (is_viscous ? "as inviscid flow needs no boundary layer."
                                       : "to leave room below Goal/Max unknowns."));
}

AnyGeometry mesh_geometry(const Settings &settings)
{
  const MeshFile file = read_mesh_file(settings.geometry.mesh);
  if (has_volumes(file))
    return solid_mesh_geometry(settings, file);
  return plane_mesh_geometry(settings, file);
}
} // namespace fulmar::internal
