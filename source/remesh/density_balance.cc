#include "density_balance.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal::remeshing
{
namespace
{
/**
 * The number of cells that each node lacks: a third of the logarithms of its cells' areas in the
 * metric. In the metric that a mesh implies, averaged as logarithms, these sum to zero exactly.
 */
std::vector<double> lacking_cells(const EditableMesh &mesh)
{
  std::vector<double> lack(mesh.nodes.size(), 0);
  for (unsigned int edge = 0; edge < mesh.n_edge_slots(); edge += 3)
  {
    if (!mesh.is_alive(edge))
      continue;
    const Corners corners = mesh.corners(edge / 3);
    const MeshNode &a = mesh.nodes[corners[0]];
    const MeshNode &b = mesh.nodes[corners[1]];
    const MeshNode &c = mesh.nodes[corners[2]];
    const double area = cross(b.position - a.position, c.position - a.position) * 2 / std::sqrt(3.);
    const double excess =
        std::log(area) - 2 * (a.metric.log_size + b.metric.log_size + c.metric.log_size) / 3;
    for (const unsigned int node : corners)
      lack[node] += std::clamp(excess, -1., 1.) / 3;
  }
  return lack;
}

/// The nodes within two edges of an edge.
class EdgePatch
{
public:
  void gather(const EditableMesh &mesh, const unsigned int a, const unsigned int b)
  {
    marks.resize(mesh.nodes.size(), 0);
    ++mark;
    nodes.clear();
    add(a);
    add(b);
    for (unsigned int ring = 0, done = 0; ring < 2; ++ring)
      for (const unsigned int end = nodes.size(); done < end; ++done)
        mesh.for_each_neighbour(nodes[done], [&](const unsigned int other) { add(other); });
  }

  std::vector<unsigned int> nodes;

private:
  void add(const unsigned int node)
  {
    if (std::exchange(marks[node], mark) != mark)
      nodes.push_back(node);
  }

  std::vector<unsigned int> marks;
  unsigned int mark = 0;
};

struct DensityEdit
{
  double urgency;
  unsigned int a;
  unsigned int b;
  bool is_split;
};

/// The long edges in coarse regions and the short ones in fine regions, the most urgent first.
std::vector<DensityEdit> propose_density_edits(const EditableMesh &mesh,
                                               const std::vector<double> &lack,
                                               const double tolerance)
{
  std::vector<double> nearby(lack.size(), 0);
  for (unsigned int node = 0; node < lack.size(); ++node)
    if (mesh.nodes[node].is_alive())
    {
      nearby[node] = lack[node];
      mesh.for_each_neighbour(node, [&](const unsigned int other) { nearby[node] += lack[other]; });
    }

  std::vector<DensityEdit> edits;
  for (unsigned int edge = 0; edge < mesh.n_edge_slots(); ++edge)
  {
    if (!mesh.is_leading(edge))
      continue;
    const unsigned int a = mesh.from(edge);
    const unsigned int b = mesh.to(edge);
    const double local = (nearby[a] + nearby[b]) / 2;
    if (std::abs(local) < 0.25 * tolerance)
      continue;
    const double length = mesh.length(a, b);
    if (local > 0 ? length > 1.1 : length < 1)
      edits.push_back({std::abs(std::log(length) + 0.03 * local), a, b, local > 0});
  }
  std::stable_sort(edits.begin(), edits.end(),
                   [](const DensityEdit &a, const DensityEdit &b)
                   { return a.urgency > b.urgency; });
  return edits;
}
} // namespace

unsigned int balance_density(MeshEditor &editor, const double tolerance)
{
  EditableMesh &mesh = editor.mesh;
  std::vector<double> lack = lacking_cells(mesh);
  std::vector<bool> edited(lack.size(), false);
  EdgePatch patch;
  unsigned int n_edits = 0;
  for (const DensityEdit &edit : propose_density_edits(mesh, lack, tolerance))
  {
    if (edited[edit.a] || edited[edit.b])
      continue;
    const unsigned int edge = mesh.find_edge(edit.a, edit.b);
    if (edge == no_index)
      continue;
    patch.gather(mesh, edit.a, edit.b);
    double total = 0;
    for (const unsigned int node : patch.nodes)
      total += lack[node];
    if ((edit.is_split ? total : -total) < tolerance)
      continue;

    // The swaps and smoothing that follow repair what so lax a collapse leaves.
    const double n_before = mesh.n_triangles();
    if (!(edit.is_split ? editor.split(edge) : editor.collapse(edge, {1.6, 0.4})))
      continue;
    ++n_edits;
    lack.resize(mesh.nodes.size(), 0);
    edited[edit.a] = true;
    edited[edit.b] = true;
    for (const unsigned int node : patch.nodes)
      lack[node] -= (mesh.n_triangles() - n_before) / patch.nodes.size();
    if (!edit.is_split)
      lack[mesh.nodes[edit.a].is_alive() ? edit.a : edit.b] = lack[edit.a] + lack[edit.b];
  }
  return n_edits;
}
} // namespace fulmar::internal::remeshing
