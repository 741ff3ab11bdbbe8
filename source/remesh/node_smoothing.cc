#include <algorithm>
#include <cmath>

#include "mesh_editor.h"

namespace fulmar::internal
{
MeshEditor::Star MeshEditor::judge_star(const unsigned int node)
{
  Star star;
  mesh.for_each_spoke(
      node,
      [&](const unsigned int edge) {
        star.verdict.include(judge.of_cell({{node, mesh.to(edge), mesh.apex(edge)}}));
      });
  return star;
}

Vector2 MeshEditor::smoothing_step(const unsigned int index, const double quality) const
{
  const MeshNode &node = mesh.nodes[index];
  if (quality < 0.6)
  {
    // Toward the apexes of equilateral triangles on the opposite edges, the worst cells first.
    Vector2 sum;
    double total = 0;
    mesh.for_each_spoke(
        index,
        [&](const unsigned int edge)
        {
          const MeshNode &b = mesh.nodes[mesh.to(edge)];
          const MeshNode &c = mesh.nodes[mesh.apex(edge)];
          const QuadraticForm form = node.metric.form + b.metric.form + c.metric.form;
          const Vector2 base = c.position - b.position;
          const Vector2 normal =
              Point2(-form.xy * base[0] - form.yy * base[1], form.xx * base[0] + form.xy * base[1]);
          const double shape = shape_quality(node.position, b.position, c.position, form);
          const double weight = 1 / (shape * shape + 1e-6);
          sum += weight * (b.position - node.position + base / 2 +
                           std::sqrt(0.75 / form.determinant()) * normal);
          total += weight;
        });
    return 0.6 * sum / total;
  }

  // Springs whose rest length is the mean of the node's edges, so that none buckles.
  Vector2 edges;
  Vector2 directions;
  double total = 0;
  double weights = 0;
  unsigned int n_edges = 0;
  mesh.for_each_neighbour(index,
                          [&](const unsigned int other)
                          {
                            const Vector2 edge = mesh.nodes[other].position - node.position;
                            const double length = mesh.length(index, other);
                            const double w = 1 + 0 * length * length;
                            const Vector2 direction = edge / std::sqrt(node.metric.form(edge));
                            edges += w * length * direction;
                            directions += w * direction;
                            total += length;
                            weights += w;
                            ++n_edges;
                          });
  return 2 * node.metric.size / weights * (edges - 1 * total / n_edges * directions);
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
  const QuadraticForm &form = node.metric.form;
  const double shift = (step[0] * (form.xx * tangent[0] + form.xy * tangent[1]) +
                        step[1] * (form.xy * tangent[0] + form.yy * tangent[1])) /
                       form(tangent);
  const double lower = mesh.nodes[node.previous].departure;
  const double upper = mesh.nodes[node.next].arrival;
  const double parameter = node.departure + std::clamp(shift, (lower - node.departure) / 2,
                                                       (upper - node.departure) / 2);
  if (!(lower < parameter && parameter < upper) ||
      shift * shift * form(tangent) < 1e-4 * node.metric.size * node.metric.size)
    return false;
  place_on_boundary(node, parameter);
  return true;
}

bool MeshEditor::smooth(const unsigned int index)
{
  MeshNode &node = mesh.nodes[index];
  if (node.pinned)
    return false;
  const Star before = judge_star(index);
  Vector2 step = smoothing_step(index, before.verdict.quality);
  const MeshNode original = node;
  for (unsigned int attempt = 0; attempt < 3; ++attempt, step *= 0.4)
  {
    const double distance = std::sqrt(node.metric.form(step)) / node.metric.size;
    if (distance < 0.015 * before.verdict.quality || !displace(node, step))
      return false;
    const Star after = judge_star(index);
    if (judge.admits(after.verdict, before.verdict) &&
        after.verdict.quality > std::min(0.7, before.verdict.quality))
    {
      mesh.mark_changed(index);
      if (distance > 0.03)
        mesh.for_each_neighbour(index, [&](const unsigned int other) { mesh.mark_changed(other); });
      return true;
    }
    node = original;
  }
  return false;
}
} // namespace fulmar::internal
