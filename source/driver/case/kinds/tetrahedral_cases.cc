#include <boost/algorithm/string/case_conv.hpp>
#include <boost/format.hpp>

#include "driver/case/boundary_names.h"
#include "driver/case/geometries.h"
#include "driver/case/geometry_samples.h"
#include "driver/level/flow_start.h"
#include "fe/orthonormal_basis.h"
#include "geometry/cad/cad_domain.h"
#include "geometry/curves/message_text.h"
#include "physics/truncated_domain.h"
#include "remesh/tetrahedra/first_tetrahedra.h"
#include "remesh/tetrahedra/remesh_tetrahedra.h"

namespace fulmar::internal
{
namespace
{
/// In the body's largest extents.
double unbounded_solid_radius(const Settings &settings, const dealii::BoundingBox<3> &body)
{
  // The far field of a supersonic stream must only be clear of the subsonic flow at a blunt nose.
  const double mach = settings.flow.mach;
  TruncatedDomain domain{mach, false, mach > 1.4 ? 2. : 16., true};
  const Settings::Geometry &given = settings.geometry;
  const double length = given.reference_length > 0 ? given.reference_length : body.side_length(0);
  const double area = (given.reference_area > 0 ? given.reference_area : length * length) /
                      std::pow(largest_side(body), 2);
  const std::vector<double> &weights = settings.goal.target_weights;
  const double heaviest = weights.empty() ? 1 : *std::max_element(weights.begin(), weights.end());
  const double likely_force = 0.5 * area;
  while (domain.radius < 1e4 &&
         heaviest * domain.error(likely_force, 0) > 0.1 * area * settings.goal.tolerance)
    domain.radius *= 2;
  return domain.radius;
}

/// The facets' nodes may just miss the ends of a round body.
double to_four_digits(const double value, const double scale)
{
  const double unit = std::pow(10., std::floor(std::log10(scale)) - 3);
  return std::round(value / unit) * unit + 0.;
}

void require_unfolded(const TetrahedralMesh &mesh, const std::string &file_name, const char *fix)
{
  if (const LooseTetrahedron *cell = mesh.folded_cell())
    throw InputError(file_name + ": the cells near " + rounded(cell->vertices[0]) +
                     " fold when they are bent onto the boundary, and cannot be mended. " + fix);
}

void describe_solid(const CadFile &file, const CadDomain &domain, SolidGeometry &geometry)
{
  const dealii::BoundingBox<3> &body = domain.body;
  geometry.notes.push_back(
      (boost::format("%s: a solid of %s, %.4g by %.4g by %.4g%s. The far field is at %g times its "
                     "largest extent.") %
       file.path % counted(domain.n_faces, "face", "faces") % body.side_length(0) %
       body.side_length(1) % body.side_length(2) %
       (file.unit.empty() ? "" : " " + boost::to_lower_copy(file.unit)) % domain.radius)
          .str());
  if (domain.has_base)
    geometry.notes.emplace_back(
        "Its flat base bears the free stream's pressure, and its wake is taken as solid.");
}
} // namespace

SolidGeometry cad_geometry(const Settings &settings)
{
  const CadFile file = read_cad_file(settings.geometry.cad);
  SolidGeometry result;
  result.up = lift_axis(settings, 2);
  const double given_radius = settings.geometry.far_field_radius;
  CadDomain domain = mesh_around_solid(
      file, {3 - result.up, [&](const dealii::BoundingBox<3> &body)
             { return given_radius > 0 ? given_radius : unbounded_solid_radius(settings, body); }});
  fit_to_body(domain.body, settings.geometry.first_mesh_fineness, domain.mesh);
  require_unfolded(domain.mesh, file.path, "Repair the solid there, or remove small features.");
  describe_solid(file, domain, result);

  result.boundaries = {{wall_id, "body", "wall"}, {far_field_id, "far field", "far field"}};
  if (domain.is_half_model)
  {
    result.boundaries.push_back({side_id, "symmetry", "symmetry"});
    result.n_images = 2;
  }
  if (domain.has_base)
    result.boundaries.push_back({wake_id, "wake", "wall"});
  if (domain.has_base && settings.flow.mach < 1)
    result.doubt = "In a subsonic stream the flow past a flat base depends on viscosity, so no "
                   "output gets an error bar. Close the tail.";

  const double length = domain.body.side_length(0);
  const double nose = to_four_digits(domain.body.lower_bound(0), length);
  const double height = to_four_digits(domain.body.center()[result.up], length);
  result.bodies = {{{wall_id}, {nose, height}, {nose + to_four_digits(length, length), height}}};
  if (given_radius == 0)
    result.truncation_radius = domain.radius;
  result.solid_size = largest_side(domain.body);
  result.volume_error = domain.volume_error;
  result.title = std::filesystem::path(file.path).filename().string();
  result.tetrahedra = std::make_shared<TetrahedralMesh>(std::move(domain.mesh));
  return result;
}

double SolidGeometry::surface_error(const FreeStream<3> &free_stream) const
{
  // By thin-airfoil theory, a wall that is off by d chords changes the lift by about 2 pi d.
  const double length = free_stream.reference_length;
  return 2 * dealii::numbers::PI * volume_error / (length * free_stream.reference_area);
}

TetrahedralFile usable_tetrahedra(const Settings &settings, const MeshFile &file)
{
  TetrahedralFile result = recover_tetrahedra(file);
  TetrahedralMesh &mesh = result.mesh;
  // A mesh for a scheme of second order may leave no room to adapt within the limit on unknowns.
  const double most_cells = 0.6 * settings.goal.max_unknowns /
                            (n_equations<3> * n_simplex_modes<3>(settings.discretization.degree));
  if (!has_fixed_mesh(settings) && mesh.cells.size() > most_cells)
  {
    coarsen_tetrahedra(most_cells / 3, mesh);
    result.summary += " It is coarsened to " + std::to_string(mesh.cells.size()) +
                      " cells, to leave room below Goal/Max unknowns.";
  }
  if (const std::size_t n_folded = unfold_cells(mesh); n_folded > 0)
    result.summary += " It is changed about " + counted(n_folded, "cell", "cells") +
                      " that would fold on the curved boundary.";
  require_unfolded(mesh, file.file_name, "Refine the surface there, and mesh without thin layers.");
  return result;
}

void find_half_model(SolidGeometry &geometry)
{
  const auto samples =
      boundary_samples(geometry, with_conditions(geometry.boundaries, {"symmetry"}));
  const unsigned int span = 3 - geometry.up;
  const auto is_in_first_plane = [&](const FacePoint<3> &sample)
  {
    return sample.normal[span] * samples[0].normal[span] > 1 - 1e-9 &&
           std::abs(sample.position[span]) < 1e-9 * geometry.tetrahedra->surface->extent()[span];
  };
  if (!samples.empty() && std::all_of(samples.begin(), samples.end(), is_in_first_plane))
    geometry.n_images = 2;
}
} // namespace fulmar::internal
