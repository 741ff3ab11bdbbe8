#include "mesh_passes.h"

#include <algorithm>
#include <limits>
#include <tuple>

namespace fulmar::internal::remeshing
{
std::vector<MeshPasses::Candidate> MeshPasses::edges_outside(const double shortest,
                                                             const double longest,
                                                             const unsigned int since) const
{
  std::vector<Candidate> candidates;
  for (unsigned int edge = 0; edge < mesh.n_edge_slots(); ++edge)
  {
    if (!mesh.is_leading(edge))
      continue;
    const unsigned int a = mesh.from(edge);
    const unsigned int b = mesh.to(edge);
    if (std::max(mesh.nodes[a].changed, mesh.nodes[b].changed) < since)
      continue;
    const double length = shortest > 0 ? mesh.length(a, b) : editor.careful_length(edge);
    if (length < shortest || length > longest)
      candidates.push_back({length, a, b});
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate &a, const Candidate &b) { return a.length < b.length; });
  return candidates;
}

bool MeshPasses::split_wall_beside(const unsigned int edge)
{
  for (const unsigned int side : {edge, mesh.twin(edge)})
    if (side != no_index)
      for (const unsigned int wall : {EditableMesh::next(side), EditableMesh::previous(side)})
        if (mesh.twin(wall) == no_index && mesh.length(mesh.from(wall), mesh.to(wall)) > 0.7 &&
            editor.split(wall))
          return true;
  return false;
}

bool MeshPasses::is_held_by_cut(const unsigned int edge) const
{
  for (unsigned int side : {edge, mesh.twin(edge)})
    for (double length = mesh.length(mesh.from(edge), mesh.to(edge)); side != no_index;)
    {
      unsigned int longest = side;
      for (const unsigned int other : {EditableMesh::next(side), EditableMesh::previous(side)})
        if (const double next = mesh.length(mesh.from(other), mesh.to(other)); next > length)
          std::tie(longest, length) = std::pair(other, next);
      if (mesh.is_cut(longest))
        return true;
      side = longest == side ? no_index : mesh.twin(longest);
    }
  return false;
}

unsigned int MeshPasses::split_long_edges(const double longest)
{
  const auto candidates = edges_outside(0, longest, mesh.start_pass(last_split));
  unsigned int n_edits = 0;
  for (auto candidate = candidates.rbegin(); candidate != candidates.rend(); ++candidate)
  {
    const unsigned int edge = mesh.find_edge(candidate->a, candidate->b);
    if (edge == no_index || (mesh.has_cuts() && is_held_by_cut(edge)))
      continue;
    // What blocks a split is a wall edge that would bulge through the flatter cell.
    n_edits += editor.split(edge) || split_wall_beside(edge);
  }
  return n_edits;
}

unsigned int MeshPasses::collapse_short_edges(const double shortest, const CollapseLimits &limits)
{
  unsigned int n_edits = 0;
  for (const Candidate &candidate : edges_outside(shortest, std::numeric_limits<double>::infinity(),
                                                  mesh.start_pass(last_collapse)))
    if (const unsigned int edge = mesh.find_edge(candidate.a, candidate.b);
        edge != no_index && mesh.length(candidate.a, candidate.b) < shortest)
      n_edits += editor.collapse(edge, limits);
  return n_edits;
}

unsigned int MeshPasses::collapse_periodic_strays()
{
  const CollapseLimits limits{longest_periodic_edge, 0.2};
  unsigned int n_edits = 0;
  for (unsigned int index = 0; index < mesh.nodes.size(); ++index)
    if (const MeshNode &node = mesh.nodes[index];
        node.is_alive() && !node.pinned && is_periodic(mesh.domain, node.piece))
      n_edits += editor.collapse(node.edge, limits) ||
                 editor.collapse(mesh.nodes[node.previous].edge, limits);
  return n_edits;
}

unsigned int MeshPasses::split_curved_edges()
{
  unsigned int n_edits = 0;
  for (unsigned int node = 0, end = mesh.nodes.size(); node < end; ++node)
    if (const unsigned int edge = mesh.nodes[node].edge;
        edge != no_index && mesh.nodes[node].starts_curve() &&
        editor.judge.is_too_curved(editor.judge.of_cell(mesh.corners(edge / 3))))
      n_edits += editor.split(edge);
  return n_edits;
}

bool MeshPasses::mend_starved_node(const unsigned int node)
{
  std::vector<std::pair<double, unsigned int>> opposite_edges;
  mesh.for_each_spoke(node,
                      [&](const unsigned int spoke)
                      {
                        opposite_edges.emplace_back(-mesh.length(mesh.to(spoke), mesh.apex(spoke)),
                                                    EditableMesh::next(spoke));
                      });
  std::sort(opposite_edges.begin(), opposite_edges.end());

  const CollapseLimits no_limits{std::numeric_limits<double>::infinity(), 0};
  if (!mesh.nodes[node].on_boundary())
    for (const auto &opposite : opposite_edges)
      if (editor.collapse(EditableMesh::previous(opposite.second), no_limits))
        return true;
  return std::any_of(opposite_edges.begin(), opposite_edges.end(),
                     [&](const auto &opposite) { return editor.split(opposite.second); });
}

unsigned int MeshPasses::mend_starved_nodes()
{
  unsigned int n_edits = 0;
  for (unsigned int node = 0, end = mesh.nodes.size(); node < end; ++node)
    if (mesh.nodes[node].is_alive() && mesh.nodes[node].n_cells < mesh.nodes[node].least_cells)
      n_edits += mend_starved_node(node);
  return n_edits;
}

unsigned int MeshPasses::swap_edges()
{
  constexpr unsigned int most_sweeps = 6;
  unsigned int n_edits = 0;
  for (unsigned int sweep = 0; sweep < most_sweeps; ++sweep)
  {
    const unsigned int since = mesh.start_pass(last_swap);
    const unsigned int n_before = n_edits;
    for (unsigned int edge = 0; edge < mesh.n_edge_slots(); ++edge)
      if (mesh.is_leading(edge) &&
          std::min(mesh.nodes[mesh.from(edge)].changed, mesh.nodes[mesh.to(edge)].changed) >= since)
        n_edits += editor.swap(edge);
    if (n_edits == n_before)
      break;
  }
  return n_edits;
}

unsigned int MeshPasses::smooth_nodes()
{
  const unsigned int since = mesh.start_pass(last_smoothing);
  unsigned int n_edits = 0;
  for (unsigned int node = 0; node < mesh.nodes.size(); ++node)
    if (mesh.nodes[node].is_alive() && mesh.nodes[node].changed >= since)
      n_edits += editor.smooth(node);
  return n_edits;
}
} // namespace fulmar::internal::remeshing
