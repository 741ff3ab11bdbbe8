#include "cell_judge.h"

#include <algorithm>

#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal::remeshing
{
CellJudge::CellJudge(const EditableMesh &mesh, const double min_jacobian, const JacobianCheck check)
    : mesh(mesh),
      // The margin covers what sampling misses. No curved cell can reach one.
      target_jacobian(std::clamp(min_jacobian + 0.03, 0.05, 0.95)), check(check), cache(1024)
{
}

Verdict CellJudge::of_removed(const Cavity &cavity)
{
  Verdict verdict;
  for (const unsigned int triangle : cavity.removed)
    verdict.include(of_cell(mesh.corners(triangle)));
  return verdict;
}

Verdict CellJudge::of_added(const Cavity &cavity)
{
  Verdict verdict;
  for (const Corners &corners : cavity.added)
    verdict.include(of_cell(corners));
  return verdict;
}

double CellJudge::certified_jacobian(const Corners &corners) const
{
  double bound = 1;
  for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
  {
    CurvedTriangle cell;
    for (unsigned int i = 0; i < 3; ++i)
    {
      const MeshNode &node = mesh.nodes[corners[i]];
      cell.vertices[i] = node.position;
      if (node.next == corners[(i + 1) % 3] && node.starts_curve())
        cell.edge_modes[i] = fit_edge_modes(
            mesh.curve(node), {{node.departure, mesh.nodes[node.next].arrival}}, degree);
    }
    bound = std::min(bound, cell.jacobian_lower_bound());
  }
  return bound;
}

const CellJudge::EdgeSamples &CellJudge::samples(const unsigned int start)
{
  const MeshNode &first = mesh.nodes[start];
  const MeshNode &second = mesh.nodes[first.next];
  const std::array<double, 2> parameters{{first.departure, second.arrival}};
  EdgeSamples &edge = cache[start % cache.size()];
  if (edge.piece == first.piece && edge.parameters == parameters)
    return edge;

  edge.piece = first.piece;
  edge.parameters = parameters;
  const Curve &curve = mesh.curve(first);
  const double span = parameters[1] - parameters[0];
  const Vector2 chord = second.position - first.position;
  for (unsigned int i = 0; i < n_samples; ++i)
  {
    const double fraction = i / (n_samples - 1.);
    const double parameter = i + 1 == n_samples ? parameters[1] : parameters[0] + span * fraction;
    edge.tangents[i] = span * curve.tangent(parameter);
    edge.offsets[i] = fraction * chord;
    if (i == 0 || i + 1 == n_samples)
      continue;

    // A CurvedTriangle carries the edge's bulge inward as lambda_a lambda_b f(s), with
    // s = lambda_b - lambda_a. The bulge and the tangent give f and its derivative.
    const Vector2 bulge = (curve.position(parameter) - first.position) - fraction * chord;
    const double s = 2 * fraction - 1;
    edge.offsets[i] += (2 + 2 * s * s / (1 - s * s)) * bulge + s / 2 * (edge.tangents[i] - chord);
  }
  const Vector2 &middle = edge.tangents[n_samples / 2];
  edge.turn =
      angle_between(edge.tangents.front(), middle) + angle_between(middle, edge.tangents.back());
  return edge;
}

void CellJudge::include_curvature(const Corners &corners, Verdict &verdict)
{
  unsigned int n_boundary_edges = 0;
  for (unsigned int i = 0; i < 3; ++i)
  {
    const MeshNode &node = mesh.nodes[corners[i]];
    if (node.next != corners[(i + 1) % 3] || !node.starts_curve())
      continue;
    ++n_boundary_edges;
    const EdgeSamples &edge = samples(corners[i]);
    const Vector2 side = node.position - mesh.nodes[corners[(i + 2) % 3]].position;
    const double scale = 1 / cross(side, edge.offsets.back());
    for (unsigned int k = 0; k < n_samples; ++k)
      verdict.jacobian =
          std::min(verdict.jacobian, scale * cross(side + edge.offsets[k], edge.tangents[k]));
    verdict.turn = std::max(verdict.turn, edge.turn);
  }
  if (verdict.jacobian > 0 && (check == JacobianCheck::certified || n_boundary_edges > 1))
    verdict.jacobian = certified_jacobian(corners);

  // So swaps and smoothing steer clear of the limit before they are stopped by it.
  verdict.quality *= std::clamp(verdict.jacobian / std::min(target_jacobian + 0.2, 1.), 1e-3, 1.);
}
} // namespace fulmar::internal::remeshing
