#include <algorithm>
#include <cmath>

#include "mesh_editor.h"

namespace fulmar::internal::remeshing
{
double MeshEditor::metric_middle(const unsigned int a, const unsigned int b) const
{
  // Where a linear size is the geometric mean of its ends. Too near an end it would make slivers.
  const Vector2 edge = mesh.nodes[b].position - mesh.nodes[a].position;
  const LocalMetric &first = mesh.nodes[a].metric;
  const LocalMetric &second = mesh.nodes[b].metric;
  const double ratio = second.size / first.size * std::sqrt(first.form(edge) / second.form(edge));
  return std::clamp(1 / (1 + std::sqrt(ratio)), 0.15, 0.85);
}

void MeshEditor::place_on_boundary(MeshNode &node, const double parameter) const
{
  node.departure = parameter;
  node.arrival = parameter;
  node.position = mesh.curve(node).position(parameter);
  field.sample_boundary(node);
}

MeshNode MeshEditor::boundary_node(const unsigned int start, const double fraction) const
{
  const MeshNode &first = mesh.nodes[start];
  const MeshNode &second = mesh.nodes[first.next];
  const double span = second.arrival - first.departure;

  // One correction for a parameter that is not proportional to length.
  const Point2 guess = mesh.curve(first).position(first.departure + fraction * span);
  const double behind = guess.distance(first.position);
  const double reached = behind / (behind + guess.distance(second.position));
  const double corrected =
      fraction + std::clamp(fraction - reached, -fraction / 2, (1 - fraction) / 2);

  MeshNode node;
  node.least_cells = 2;
  node.previous = start;
  node.next = first.next;
  node.piece = first.piece;
  place_on_boundary(node, first.departure + corrected * span);
  return node;
}

MeshNode MeshEditor::interior_node(const unsigned int edge, const double fraction) const
{
  const MeshNode &first = mesh.nodes[mesh.from(edge)];
  const MeshNode &second = mesh.nodes[mesh.to(edge)];
  MeshNode node;
  node.position = first.position + fraction * (second.position - first.position);

  // The background triangle of a corner may lie on the body's other side.
  const MeshNode &apex = mesh.nodes[mesh.apex(edge)];
  field.sample_interior(node, !first.pinned ? first : !second.pinned ? second : apex);
  return node;
}

double MeshEditor::careful_length(const unsigned int edge) const
{
  const MeshNode &a = mesh.nodes[mesh.from(edge)];
  const MeshNode &b = mesh.nodes[mesh.to(edge)];
  const double length = mesh.length(mesh.from(edge), mesh.to(edge));

  // An edge well short of unit length cannot hide enough to need a split.
  if (length < 0.8 || mesh.is_cut(edge) || !(field.is_steep(a) || field.is_steep(b)))
    return length;
  const double fraction = metric_middle(mesh.from(edge), mesh.to(edge));
  const MeshNode middle = mesh.twin(edge) == no_index ? boundary_node(mesh.from(edge), fraction)
                                                      : interior_node(edge, fraction);
  return std::max(length, metric_length(middle.position - a.position, a.metric, middle.metric) +
                              metric_length(b.position - middle.position, middle.metric, b.metric));
}

bool MeshEditor::split(const unsigned int edge)
{
  if (mesh.is_cut(edge) || (mesh.is_periodic(edge) &&
                            mesh.length(mesh.from(edge), mesh.to(edge)) <= longest_periodic_edge &&
                            !judge.is_too_curved(judge.of_cell(mesh.corners(edge / 3)))))
    return false;

  // Exact halving breeds lattices of right triangles, which are too symmetric to relax. Multiples
  // of the golden ratio scatter the nodes a little, and the same way in every run.
  const double scatter = std::fmod(0.6180339887498949 * mesh.nodes.size(), 1.) - 0.5;
  const double middle = metric_middle(mesh.from(edge), mesh.to(edge)) + 0.1 * scatter;
  if (split_at(edge, middle))
    return true;

  // Next to a curved wall, a node elsewhere on the edge may fit.
  return split_at(edge, (1 + 2 * middle) / 3) || split_at(edge, 2 * middle / 3);
}

bool MeshEditor::split_at(const unsigned int edge, const double fraction)
{
  const unsigned int a = mesh.from(edge);
  const unsigned int b = mesh.to(edge);
  const unsigned int twin = mesh.twin(edge);
  const unsigned int middle = mesh.nodes.size();
  const bool on_boundary = twin == no_index;

  cavity.removed = {edge / 3};
  cavity.added = {{{a, middle, mesh.apex(edge)}}, {{middle, b, mesh.apex(edge)}}};
  if (!on_boundary)
  {
    cavity.removed.push_back(twin / 3);
    cavity.added.push_back({{b, middle, mesh.apex(twin)}});
    cavity.added.push_back({{middle, a, mesh.apex(twin)}});
  }
  Verdict before = judge.of_removed(cavity);

  const MeshNode node = on_boundary ? boundary_node(a, fraction) : interior_node(edge, fraction);
  if (on_boundary)
  {
    if (!(mesh.nodes[a].departure < node.departure && node.arrival < mesh.nodes[b].arrival))
      return false;
    mesh.nodes[a].next = middle;
    mesh.nodes[b].previous = middle;

    // Shorter wall edges are the cure for all trouble with curved cells, so they get some leeway.
    before.jacobian = before.jacobian / 2;
    before.turn = 2 * dealii::numbers::PI;
  }
  mesh.nodes.push_back(node);

  if (judge.admits(judge.of_added(cavity), before))
  {
    mesh.replace(cavity);
    return true;
  }
  mesh.nodes.pop_back();
  if (on_boundary)
  {
    mesh.nodes[a].next = b;
    mesh.nodes[b].previous = a;
  }
  return false;
}
} // namespace fulmar::internal::remeshing
