#pragma once

#include <fulmar/geometry/plane_mesh.h>

#include <map>
#include <set>
#include <vector>

namespace fulmar::internal
{
/**
 * The tag of each of a mesh's boundary faces, or zero. A face in several groups goes to the
 * smallest, which says most about it.
 */
std::vector<int> choose_tags(const MeshFile &file,
                             const std::map<int, std::set<unsigned int>> &faces_of_tag,
                             std::size_t n_faces, std::vector<std::string> &warnings);

/// Some faces of one loop, or of one closed surface. The outer one has the number 0.
struct BoundaryPatch
{
  int tag = 0;
  unsigned int loop = 0;
  std::size_t n_faces = 1;

  /// Set by gather_boundaries().
  dealii::types::boundary_id boundary_id = 0;
};

/// One boundary for each tag, and then one for the untagged patches of each loop.
std::vector<MeshBoundary> gather_boundaries(const MeshFile &file,
                                            std::vector<BoundaryPatch> &patches);
} // namespace fulmar::internal
