#include "mesh_editor.h"

namespace fulmar::internal::remeshing
{
bool MeshEditor::swap(const unsigned int edge)
{
  const unsigned int twin = mesh.twin(edge);
  if (twin == no_index)
    return false;
  const unsigned int a = mesh.from(edge);
  const unsigned int b = mesh.to(edge);
  const unsigned int c = mesh.apex(edge);
  const unsigned int d = mesh.apex(twin);

  // A node that is short of cells is worth a good deal of shape.
  const auto is_short = [&](const unsigned int node, const unsigned int n_lost) -> int
  { return mesh.nodes[node].n_cells < mesh.nodes[node].least_cells + n_lost; };
  const int relief = is_short(c, 0) + is_short(d, 0) - is_short(a, 1) - is_short(b, 1);
  const double margin = relief > 0 ? 0.3 : relief < 0 ? 4 : 1.001;

  Verdict before = judge.of_cell({{a, b, c}});
  before.include(judge.of_cell({{b, a, d}}));
  if (margin * before.quality > 0.87)
    return false;
  Verdict after = judge.of_cell({{a, d, c}});
  if (after.quality <= margin * before.quality)
    return false;
  after.include(judge.of_cell({{b, c, d}}));
  if (after.quality <= margin * before.quality || !judge.admits(after, before) ||
      mesh.find_edge(c, d) != no_index)
    return false;

  cavity.removed = {edge / 3, twin / 3};
  cavity.added = {{{a, d, c}}, {{b, c, d}}};
  mesh.replace(cavity);
  return true;
}
} // namespace fulmar::internal::remeshing
