#pragma once

#include "mesh_editor.h"

namespace fulmar::internal::remeshing
{
/**
 * Sweeps of one kind of edit over a mesh. Each skips what has not changed since it last ran, and
 * returns the number of its edits.
 */
class MeshPasses
{
public:
  explicit MeshPasses(MeshEditor &editor) : editor(editor), mesh(editor.mesh) {}

  /// Splits edges longer than `longest`, the longest first.
  unsigned int split_long_edges(double longest);

  /// Collapses edges shorter than `shortest`, the shortest first.
  unsigned int collapse_short_edges(double shortest, const CollapseLimits &limits);

  /// Removes the nodes on periodic sides that are not pinned.
  unsigned int collapse_periodic_strays();

  /// Splits the boundary edges of cells that are too curved.
  unsigned int split_curved_edges();

  /// Removes interior nodes with three cells, and adds cells at other nodes that have too few.
  unsigned int mend_starved_nodes();

  unsigned int swap_edges();
  unsigned int smooth_nodes();

private:
  struct Candidate
  {
    double length;
    unsigned int a;
    unsigned int b;
  };

  /// The changed edges with lengths outside an interval, shortest first.
  std::vector<Candidate> edges_outside(double shortest, double longest, unsigned int since) const;

  /// Whether Rivara's path of ever longer edges ends at a cut. Splits there would make slivers.
  bool is_held_by_cut(unsigned int edge) const;

  bool split_wall_beside(unsigned int edge);
  bool mend_starved_node(unsigned int node);

  MeshEditor &editor;
  EditableMesh &mesh;
  unsigned int last_split = 0;
  unsigned int last_collapse = 0;
  unsigned int last_swap = 0;
  unsigned int last_smoothing = 0;
};
} // namespace fulmar::internal::remeshing
