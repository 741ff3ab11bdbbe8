#pragma once

#include <fulmar/base/registry.h>
#include <fulmar/driver/solid_geometry.h>
#include <fulmar/geometry/mesh_file.h>

namespace fulmar::internal
{
/// The values of Geometry/Domain.
const Registry<CaseGeometry, const Settings &> &geometries();

/// Those in three dimensions.
const Registry<SolidGeometry, const Settings &> &solid_domains();

/// That of Geometry/Mesh.
AnyGeometry mesh_geometry(const Settings &settings);

/// The roots of a forest.
BlockMesh<2> plane_blocks(const CaseGeometry &geometry);

SolidGeometry extruded_geometry(const CaseGeometry &plane, double span);

FreeStream<3> make_free_stream(const Settings &settings, const SolidGeometry &geometry);

template <typename Geometry>
void add_notes(Geometry &geometry, const std::string &summary,
               const std::vector<std::string> &warnings)
{
  geometry.notes.push_back(summary);
  for (const std::string &warning : warnings)
    geometry.notes.push_back("Warning: " + warning);
}
} // namespace fulmar::internal
