#include <algorithm>

#include "mesh_editor.h"

namespace fulmar::internal::remeshing
{
bool MeshEditor::collapse(const unsigned int edge, const CollapseLimits &limits)
{
  const unsigned int a = mesh.from(edge);
  const unsigned int b = mesh.to(edge);
  const auto is_free = [&](const unsigned int node)
  {
    return !mesh.nodes[node].pinned &&
           (!mesh.nodes[node].on_boundary() || mesh.twin(edge) == no_index);
  };

  if (is_free(a) && is_free(b))
    return can_merge(edge, a, b) &&
           ((!mesh.is_periodic(edge) && merge(edge, a, b, true, limits)) ||
            merge(edge, a, b, false, limits) || merge(edge, b, a, false, limits));
  if (is_free(a))
    return can_merge(edge, a, b) && merge(edge, a, b, false, limits);
  return is_free(b) && can_merge(edge, b, a) && merge(edge, b, a, false, limits);
}

bool MeshEditor::can_merge(const unsigned int edge, const unsigned int removed,
                           const unsigned int kept) const
{
  const unsigned int twin = mesh.twin(edge);
  const unsigned int n_lost = twin == no_index ? 1 : 2;
  const unsigned int n_left = mesh.nodes[removed].n_cells + mesh.nodes[kept].n_cells - 2 * n_lost;
  if (n_left == 0)
    return false;

  // Only a corner keeps its due cells at all times. Other nodes are mended later.
  for (const unsigned int side : {edge, twin})
    if (side != no_index)
    {
      const MeshNode &apex = mesh.nodes[mesh.apex(side)];
      if (apex.n_cells <= (apex.pinned ? apex.least_cells : apex.on_boundary() ? 1 : 3))
        return false;
    }

  // Any further common neighbour would be joined to the merged node twice.
  unsigned int n_common = 0;
  mesh.for_each_neighbour(removed,
                          [&](const unsigned int other) {
                            n_common += other != kept && mesh.find_edge(kept, other) != no_index;
                          });
  return n_common == n_lost;
}

bool MeshEditor::merge(const unsigned int edge, const unsigned int removed, const unsigned int kept,
                       const bool centred, const CollapseLimits &limits)
{
  const MeshNode gone = mesh.nodes[removed];
  const MeshNode original = mesh.nodes[kept];
  MeshNode merged = original;
  if (centred)
  {
    const double fraction = metric_middle(mesh.from(edge), mesh.to(edge));
    merged = gone.on_boundary() ? boundary_node(mesh.from(edge), fraction)
                                : interior_node(edge, fraction);
    merged.edge = original.edge;
    merged.n_cells = original.n_cells;
  }

  bool too_long = false;
  const auto measure = [&](const unsigned int other)
  {
    const MeshNode &node = mesh.nodes[other];
    too_long = too_long || (other != kept && other != removed &&
                            metric_length(node.position - merged.position, merged.metric,
                                          node.metric) > limits.longest_edge);
  };
  mesh.for_each_neighbour(removed, measure);
  if (centred)
    mesh.for_each_neighbour(kept, measure);
  if (too_long)
    return false;

  cavity.removed.clear();
  cavity.added.clear();
  const auto gather = [&](const unsigned int spoke)
  {
    const unsigned int b = mesh.to(spoke);
    const unsigned int c = mesh.apex(spoke);
    if (b == removed || c == removed)
      return;
    cavity.removed.push_back(spoke / 3);
    if (b != kept && c != kept)
      cavity.added.push_back({{kept, b, c}});
  };
  mesh.for_each_spoke(removed, gather);
  mesh.for_each_spoke(kept, gather);
  const Verdict before = judge.of_removed(cavity);

  // The boundary's link from the removed node's other neighbour.
  unsigned int *link = nullptr;
  if (gone.on_boundary())
  {
    const bool forward = gone.next == kept;
    merged.previous = forward ? gone.previous : original.previous;
    merged.next = forward ? original.next : gone.next;
    link = forward ? &mesh.nodes[gone.previous].next : &mesh.nodes[gone.next].previous;
    *link = kept;
  }
  mesh.nodes[kept] = merged;

  const Verdict after = judge.of_added(cavity);
  if (judge.admits(after, before) &&
      after.quality >= std::min(limits.least_quality, before.quality))
  {
    mesh.replace(cavity);
    mesh.nodes[removed].edge = no_index;
    return true;
  }
  mesh.nodes[kept] = original;
  if (link != nullptr)
    *link = removed;
  return false;
}
} // namespace fulmar::internal::remeshing
