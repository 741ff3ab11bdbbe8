#pragma once

#include <map>
#include <set>
#include <vector>

#include "plane_mesh.h"

namespace fulmar::internal
{
/// Where a file's tagged faces lie.
struct TaggedFaces
{
  /// Those on the boundary, as indices into its faces.
  std::map<int, std::set<unsigned int>> faces_of_tag;

  std::size_t n_interior = 0;
  std::size_t n_stray = 0;

  /// The tag of each boundary face, or zero. Of several groups the smallest says most about it.
  std::vector<int> choose_tags(const MeshFile &file, std::size_t n_faces,
                               std::vector<std::string> &notes,
                               std::vector<std::string> &warnings) const;
};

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
