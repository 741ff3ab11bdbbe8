#pragma once

#include <fulmar/base/registry.h>
#include <fulmar/driver/case_geometry.h>

namespace fulmar::internal
{
/// The values of Geometry/Domain.
const Registry<CaseGeometry, const Settings &> &geometries();

/// That of Geometry/Mesh.
CaseGeometry mesh_geometry(const Settings &settings);

inline void add_notes(CaseGeometry &geometry, const std::string &summary,
                      const std::vector<std::string> &warnings)
{
  geometry.notes.push_back(summary);
  for (const std::string &warning : warnings)
    geometry.notes.push_back("Warning: " + warning);
}
} // namespace fulmar::internal
