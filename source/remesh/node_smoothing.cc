#include <algorithm>
#include <cmath>

#include "mesh_editor.h"

namespace fulmar::internal::remeshing
{
namespace
{
/// Below this quality a node cares for the shapes of its cells, not the lengths of its edges.
constexpr double poor_quality = 0.6;

/// A move may lower the quality of the worst cell this far.
constexpr double fair_quality = 0.65;

/// A step toward the apexes of equilateral triangles on the opposite edges, the worst cells first.
Vector2 step_for_shapes(const EditableMesh &mesh, const unsigned int index)
{
  const MeshNode &node = mesh.nodes[index];
  Vector2 sum;
  double total = 0;
  const auto add_cell = [&](const unsigned int edge)
  {
    const MeshNode &b = mesh.nodes[mesh.to(edge)];
    const MeshNode &c = mesh.nodes[mesh.apex(edge)];
    const QuadraticForm form = node.metric.form + b.metric.form + c.metric.form;
    const Vector2 base = c.position - b.position;
    const Vector2 normal = dealii::cross_product_2d(-form.times(base));
    const double quality = shape_quality(node.position, b.position, c.position, form);
    const double weight = 1 / (quality * quality + 1e-6);
    sum += weight *
           (b.position - node.position + base / 2 + std::sqrt(0.75 / form.determinant()) * normal);
    total += weight;
  };
  mesh.for_each_spoke(index, add_cell);
  return 0.6 * sum / total;
}

/**
 * A step under springs along the edges. Their rest length is their mean: with any other, a graded
 * mesh is under a net force, and creeps toward its fine or its coarse end.
 */
Vector2 step_for_lengths(const EditableMesh &mesh, const unsigned int index)
{
  const MeshNode &node = mesh.nodes[index];
  Vector2 edges;
  Vector2 directions;
  double total = 0;
  unsigned int n_edges = 0;
  const auto add_edge = [&](const unsigned int other)
  {
    const Vector2 edge = mesh.nodes[other].position - node.position;
    const Vector2 direction = edge / std::sqrt(node.metric.form(edge));
    const double length = mesh.length(index, other);
    edges += length * direction;
    directions += direction;
    total += length;
    ++n_edges;
  };
  mesh.for_each_neighbour(index, add_edge);

  // Half of the springs resist a step in any one direction.
  constexpr double over_relaxation = 1.4;
  return over_relaxation * 2 * node.metric.size / n_edges * (edges - total / n_edges * directions);
}
} // namespace

Verdict MeshEditor::judge_cells_at(const unsigned int node)
{
  Verdict verdict;
  mesh.for_each_spoke(node,
                      [&](const unsigned int edge) {
                        verdict.include(judge.of_cell({{node, mesh.to(edge), mesh.apex(edge)}}));
                      });
  return verdict;
}

bool MeshEditor::displace(MeshNode &node, const Vector2 &step) const
{
  if (!node.on_boundary())
  {
    const MeshNode start = node;
    node.position += step;
    field.sample_interior(node, start);
    return true;
  }

  // The step's projection onto the boundary, orthogonal in the metric.
  const Vector2 tangent = mesh.curve(node).tangent(node.departure);
  const double speed_square = node.metric.form(tangent);
  const double shift = step * node.metric.form.times(tangent) / speed_square;
  if (std::abs(shift) * std::sqrt(speed_square) < 0.01 * node.metric.size)
    return false;

  const double lower = mesh.nodes[node.previous].departure;
  const double upper = mesh.nodes[node.next].arrival;
  const double parameter = node.departure + std::clamp(shift, (lower - node.departure) / 2,
                                                       (upper - node.departure) / 2);
  if (!(lower < parameter && parameter < upper))
    return false;
  place_on_boundary(node, parameter);
  return true;
}

bool MeshEditor::smooth(const unsigned int index)
{
  MeshNode &node = mesh.nodes[index];
  if (node.pinned || is_periodic(mesh.domain, node.piece))
    return false;
  const Verdict before = judge_cells_at(index);
  Vector2 step =
      before.quality < poor_quality ? step_for_shapes(mesh, index) : step_for_lengths(mesh, index);
  const MeshNode original = node;
  for (unsigned int attempt = 0; attempt < 3; ++attempt, step *= 0.4)
  {
    const double distance = std::sqrt(node.metric.form(step)) / node.metric.size;
    if (!(distance > 0.02 * before.quality) || !displace(node, step))
      return false;
    const Verdict after = judge_cells_at(index);
    if (judge.admits(after, before) && after.quality > std::min(fair_quality, before.quality))
    {
      // Small moves do not wake the neighbours, so that settled regions cost nothing.
      mesh.mark_changed(index);
      if (distance > 0.03)
        mesh.for_each_neighbour(index, [&](const unsigned int other) { mesh.mark_changed(other); });
      return true;
    }
    node = original;
  }
  return false;
}
} // namespace fulmar::internal::remeshing
