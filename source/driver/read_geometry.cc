#include <fulmar/driver/plugins.h>
#include <fulmar/driver/solid_geometry.h>

#include <filesystem>

#include "boundary_names.h"
#include "geometries.h"

namespace fulmar::internal
{
AnyGeometry read_geometry(const Settings &settings)
{
  const std::string &file = settings.geometry.mesh;
  CaseGeometry geometry =
      file.empty() ? *Plugins(settings).geometries.create(settings.geometry.domain, settings)
                   : mesh_geometry(settings);
  if (geometry.title.empty())
    geometry.title =
        file.empty() ? settings.geometry.domain : std::filesystem::path(file).filename().string();
  assign_conditions(settings.boundaries.conditions, geometry.boundaries);
  return geometry;
}
} // namespace fulmar::internal
