#include <fulmar/driver/plugins.h>

#include <filesystem>

#include "boundary_names.h"
#include "geometries.h"
#include "geometry/cells/patch.h"

namespace fulmar::internal
{
namespace
{
AnyGeometry domain_geometry(const Settings &settings)
{
  const Plugins plugins(settings);
  const std::string &name = settings.geometry.domain;
  if (!plugins.geometries.has(name) && solid_domains().has(name))
    return *solid_domains().create(name, settings);
  return *plugins.geometries.create(name, settings);
}

void adopt_triangles(TriangleMesh mesh, CaseGeometry &geometry)
{
  mesh.domain = geometry.mesh.domain;
  if (!geometry.quadrilaterals && DomainCover(mesh.domain, loose_triangles(mesh)).is_exact())
    geometry.mesh = std::move(mesh);
}
} // namespace

AnyGeometry read_geometry(const Settings &settings, const TriangleMesh &first_triangles)
{
  const Settings::Geometry &given = settings.geometry;
  AnyGeometry geometry = given.mesh.empty() ? domain_geometry(settings) : mesh_geometry(settings);
  auto *plane = std::get_if<CaseGeometry>(&geometry);
  if (plane != nullptr && !first_triangles.triangles.empty())
    adopt_triangles(first_triangles, *plane);
  if (plane != nullptr && given.reference_area > 0)
    throw InputError("Geometry/Reference area does not apply to a plane or extruded domain. Set "
                     "Reference length instead.");
  if (plane == nullptr && given.span > 0)
    throw InputError(
        "Geometry/Span extrudes a plane domain, and this one has three dimensions. Set it to 0.");
  if (given.span > 0)
    geometry = extruded_geometry(*plane, given.span);

  std::visit(
      [&](auto &domain)
      {
        if (domain.title.empty())
          domain.title = given.mesh.empty() ? given.domain
                                            : std::filesystem::path(given.mesh).filename().string();
        assign_conditions(settings.boundaries.conditions, domain.boundaries);
      },
      geometry);
  return geometry;
}
} // namespace fulmar::internal
