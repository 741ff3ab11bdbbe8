// A libFuzzer target: any bytes give a valid mesh or an InputError with a printable message.

#include <fulmar/base/errors.h>

#include <cstdint>
#include <cstdlib>

#include "geometry/blocks/block_meshes.h"
#include "geometry/cells/curved_triangle.h"
#include "geometry/tetrahedra/tetrahedral_file.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  using namespace fulmar;
  using namespace fulmar::internal;
  std::string text;
  try
  {
    const MeshFile file = parse_mesh({reinterpret_cast<const char *>(data), size}, "fuzz");
    if (has_volumes(file))
    {
      if (has_only_hexahedra(file))
        recover_solid_mesh(file);
      recover_tetrahedra(file).mesh.folded_cell();
      return 0;
    }
    const PlaneMesh plane = recover_plane_mesh(file);
    blocks_of(plane.mesh, plane.quadrilaterals);
    for (const CurvedTriangle &cell : curved_triangles(plane.mesh, geometry_degree))
      if (!(cell.jacobian_lower_bound() > 0))
        std::abort();
    for (const MeshBoundary &boundary : plane.boundaries)
      text += boundary.label();
  }
  catch (const fulmar::InputError &error)
  {
    text = error.what();
  }
  for (const unsigned char byte : text)
    if (byte < ' ' || byte == 0x7f)
      std::abort();
  return 0;
}
