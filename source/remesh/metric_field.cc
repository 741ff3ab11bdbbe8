#include "metric_field.h"

#include <algorithm>
#include <cmath>

namespace fulmar::internal::remeshing
{
MetricField::MetricField(const EditableMesh &background, std::vector<Metric> vertex_metrics)
    : mesh(background), metrics(std::move(vertex_metrics)), steep(mesh.n_triangles(), false),
      bulges(mesh.nodes.size())
{
  for (unsigned int edge = 0; edge < mesh.n_edge_slots(); ++edge)
  {
    const unsigned int a = mesh.from(edge);
    const unsigned int b = mesh.to(edge);
    const double change = std::abs(mesh.nodes[a].metric.log_size - mesh.nodes[b].metric.log_size) +
                          (metrics[a].shape - metrics[b].shape).norm() / 2;
    if (change > 0.3 * mesh.length(a, b))
      steep[edge / 3] = true;
  }

  for (unsigned int index = 0; index < mesh.nodes.size(); ++index)
  {
    const MeshNode &node = mesh.nodes[index];
    if (!node.starts_curve())
      continue;
    piece_nodes.resize(std::max<std::size_t>(piece_nodes.size(), node.piece + 1));
    piece_nodes[node.piece].push_back(index);

    const double middle = (node.departure + mesh.nodes[node.next].arrival) / 2;
    const Weights weights = straight_weights(node.edge / 3, mesh.curve(node).position(middle));
    for (unsigned int i = 0; i < 3; ++i)
      bulges[index][i] = 4 * weights[i] - (i == (node.edge + 2) % 3 ? 0 : 2);
  }
  for (auto &nodes : piece_nodes)
    std::sort(nodes.begin(), nodes.end(),
              [&](const unsigned int a, const unsigned int b)
              { return mesh.nodes[a].departure < mesh.nodes[b].departure; });
}

MetricField::Weights MetricField::straight_weights(const unsigned int triangle,
                                                   const Point2 &point) const
{
  // Differences from the point keep the small weights accurate next to any of the corners.
  const Vector2 a = mesh.nodes[mesh.from(3 * triangle)].position - point;
  const Vector2 b = mesh.nodes[mesh.from(3 * triangle + 1)].position - point;
  const Vector2 c = mesh.nodes[mesh.from(3 * triangle + 2)].position - point;
  const Weights areas{{cross(b, c), cross(c, a), cross(a, b)}};
  const double total = areas[0] + areas[1] + areas[2];
  const double scale = total > 0 ? 1 / total : 1;
  return {{scale * areas[0], scale * areas[1], scale * areas[2]}};
}

MetricField::Weights MetricField::curved_weights(const unsigned int triangle,
                                                 const Weights &straight) const
{
  // A wall bulges into a thin cell by much of its height, where the wall's own metric must hold.
  // Taking the bulge as a parabola, its factor w_a w_b solves a quadratic equation.
  Weights weights = straight;
  for (unsigned int a = 0; a < 3; ++a)
    if (mesh.twin(3 * triangle + a) == no_index)
    {
      const unsigned int b = (a + 1) % 3;
      const Weights &bulge = bulges[mesh.from(3 * triangle + a)];
      const double product = std::max(weights[a] * weights[b], 0.);
      const double half_slope = (1 + weights[a] * bulge[b] + weights[b] * bulge[a]) / 2;
      const double discriminant = half_slope * half_slope - product * bulge[a] * bulge[b];
      const double divisor = half_slope + std::sqrt(std::max(discriminant, 0.));
      const double factor = divisor > 0 ? std::min(product / divisor, 0.25) : 0;
      for (unsigned int i = 0; i < 3; ++i)
        weights[i] -= factor * bulge[i];
    }
  return weights;
}

void MetricField::interpolate(MeshNode &node, const unsigned int triangle,
                              const Weights &weights) const
{
  Metric sum{0, {}};
  double total = 0;
  for (unsigned int i = 0; i < 3; ++i)
  {
    const double weight = std::max(weights[i], 0.);
    const Metric &corner = metrics[mesh.from(3 * triangle + i)];
    sum.size += weight * corner.size;
    sum.shape += weight * corner.shape;
    total += weight;
  }
  node.background = triangle;
  node.metric = LocalMetric(total > 0 ? Metric{sum.size / total, sum.shape / total}
                                      : metrics[mesh.from(3 * triangle)]);
}

unsigned int MetricField::triangle_toward(const unsigned int node, const Vector2 &direction) const
{
  const auto sine_from = [&](const unsigned int other)
  {
    const Vector2 edge = mesh.nodes[other].position - mesh.nodes[node].position;
    return cross(edge, direction) / edge.norm();
  };
  std::pair<double, unsigned int> best{-INFINITY, 0};
  mesh.for_each_spoke(
      node,
      [&](const unsigned int edge)
      {
        best = std::max(
            best, {std::min(sine_from(mesh.to(edge)), -sine_from(mesh.apex(edge))), edge / 3});
      });
  return best.second;
}

void MetricField::sample_interior(MeshNode &node, const MeshNode &start) const
{
  const Vector2 direction = node.position - start.position;
  unsigned int triangle = start.background;
  if (start.frozen_as != no_index)
    for (const unsigned int corner : mesh.corners(start.background))
      if (mesh.nodes[corner].position == start.position)
        triangle = triangle_toward(corner, direction);
  unsigned int entry = no_index;
  Weights weights = straight_weights(triangle, node.position);
  for (unsigned int step = 0; step < mesh.n_triangles(); ++step)
  {
    unsigned int exit = no_index;
    for (unsigned int i = 0; i < 3; ++i)
    {
      const unsigned int edge = 3 * triangle + i;
      if (weights[(i + 2) % 3] >= 0 || edge == entry || mesh.twin(edge) == no_index)
        continue;
      if (exit == no_index)
      {
        exit = edge;
        continue;
      }
      // Of two edges that face the node, the line leaves by the one on its side of their corner.
      const unsigned int later = EditableMesh::next(exit) == edge ? edge : exit;
      const Vector2 corner = mesh.nodes[mesh.from(later)].position - start.position;
      exit = cross(direction, corner) > 0 ? EditableMesh::previous(later) : later;
    }
    if (exit == no_index)
      break;
    entry = mesh.twin(exit);
    triangle = entry / 3;
    weights = straight_weights(triangle, node.position);
  }
  interpolate(node, triangle, curved_weights(triangle, weights));
}

void MetricField::sample_boundary(MeshNode &node) const
{
  const auto &candidates = piece_nodes[node.piece];
  const auto after = std::upper_bound(candidates.begin() + 1, candidates.end(), node.departure,
                                      [&](const double parameter, const unsigned int index)
                                      { return parameter < mesh.nodes[index].departure; });
  const MeshNode &first = mesh.nodes[*(after - 1)];
  const MeshNode &second = mesh.nodes[first.next];

  // Distances, since the parameter need not be proportional to length.
  const double behind = node.position.distance(first.position);
  const double ahead = node.position.distance(second.position);
  Weights weights{};
  weights[first.edge % 3] = ahead;
  weights[(first.edge + 1) % 3] = behind;
  interpolate(node, first.edge / 3, weights);
}

double MetricField::ideal_triangle_count() const
{
  // The mean of 1/size^2 over a triangle is twice the second divided difference of -ln(size).
  const auto slope = [](const double low, const double high)
  { return high > 1.000001 * low ? std::log(high / low) / (high - low) : 2 / (low + high); };
  double count = 0;
  for (unsigned int triangle = 0; triangle < mesh.n_triangles(); ++triangle)
  {
    const auto [a, b, c] = mesh.corners(triangle);
    std::array<double, 3> sizes{{metrics[a].size, metrics[b].size, metrics[c].size}};
    std::sort(sizes.begin(), sizes.end());
    const auto [low, middle, high] = sizes;
    const double density = high > 1.01 * low
                               ? 2 * (slope(low, middle) - slope(middle, high)) / (high - low)
                               : 1 / (middle * middle);
    count += density *
             certain_area(mesh.nodes[a].position, mesh.nodes[b].position, mesh.nodes[c].position);
  }
  return count * 2 / std::sqrt(3.);
}
} // namespace fulmar::internal::remeshing
