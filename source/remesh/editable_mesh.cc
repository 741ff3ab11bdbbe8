#include "editable_mesh.h"

#include <fulmar/base/errors.h>

#include <algorithm>
#include <string>
#include <tuple>

namespace fulmar::internal::remeshing
{
namespace
{
void require_of_mesh(const bool condition, const char *fault)
{
  if (!condition)
    throw ComputationError(std::string("The mesh given to the remesher ") + fault + ".");
}

/// The flow is singular at a corner that juts into it, so such a corner keeps more cells.
unsigned int least_cells_at_corner(const Vector2 &arriving, const Vector2 &departing,
                                   const double angle_of_cells)
{
  // The tangents give the angle, up to a whole turn at a cusp, which the cells settle.
  const double pi = dealii::numbers::PI;
  double angle = pi - std::atan2(cross(arriving, departing), arriving * departing);
  angle += 2 * pi * std::round((angle_of_cells - angle) / (2 * pi));
  return angle < 0.4 * pi ? 1 : angle < 1.25 * pi ? 2 : angle < 1.7 * pi ? 3 : 5;
}
} // namespace

EditableMesh::EditableMesh(const TriangleMesh &mesh)
    : nodes(mesh.vertices.size()), domain(mesh.domain)
{
  require_of_mesh(!mesh.triangles.empty(), "has no triangles");
  for (unsigned int node = 0; node < nodes.size(); ++node)
    nodes[node].position = mesh.vertices[node];
  for (const Corners &triangle : mesh.triangles)
  {
    require_of_mesh(*std::max_element(triangle.begin(), triangle.end()) < nodes.size(),
                    "has a triangle with an unknown vertex");
    const auto &[a, b, c] = triangle;
    require_of_mesh(
        cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a]) > 0,
        "has a triangle that is not anticlockwise");
    for (const unsigned int node : triangle)
    {
      nodes[node].background = origins.size() / 3;
      origins.push_back(node);
    }
  }
  link_twins();
  link_boundary(mesh.boundary_edges);
}

void EditableMesh::link_twins()
{
  // A list of the half-edges that start at each node.
  std::vector<unsigned int> first(nodes.size(), no_index);
  std::vector<unsigned int> following(origins.size());
  for (unsigned int edge = 0; edge < origins.size(); ++edge)
    following[edge] = std::exchange(first[from(edge)], edge);

  twins.assign(origins.size(), no_index);
  for (unsigned int edge = 0; edge < origins.size(); ++edge)
    for (unsigned int other = first[to(edge)]; other != no_index; other = following[other])
      if (to(other) == from(edge))
      {
        require_of_mesh(twins[edge] == no_index, "has overlapping triangles");
        twins[edge] = other;
      }
}

void EditableMesh::link_boundary(const std::vector<BoundaryEdge> &boundary_edges)
{
  for (const BoundaryEdge &edge : boundary_edges)
  {
    const auto [a, b] = edge.vertices;
    require_of_mesh(std::max(a, b) < nodes.size() &&
                        (edge.piece == cut_piece ||
                         (edge.piece < domain.size() && edge.parameters[0] < edge.parameters[1])),
                    "has a malformed boundary edge");
    require_of_mesh(nodes[a].next == no_index && nodes[b].previous == no_index,
                    "has a boundary that touches itself");
    nodes[a].next = b;
    nodes[a].piece = edge.piece;
    nodes[a].departure = edge.parameters[0];
    nodes[b].previous = a;
    nodes[b].arrival = edge.parameters[1];
    n_cuts += edge.piece == cut_piece;
  }

  std::size_t n_open = 0;
  for (unsigned int edge = 0; edge < origins.size(); ++edge)
  {
    require_of_mesh((twins[edge] == no_index) == (nodes[from(edge)].next == to(edge)),
                    "is not conforming, or lacks a boundary edge");
    n_open += twins[edge] == no_index;
    attach(edge);
  }
  require_of_mesh(n_open == boundary_edges.size(), "has a boundary edge of no triangle");

  for (unsigned int index = 0; index < nodes.size(); ++index)
  {
    MeshNode &node = nodes[index];
    if (!node.on_boundary())
      continue;
    if (node.piece == cut_piece || nodes[node.previous].piece == cut_piece)
    {
      // With the cells beyond the cut, that many leave any vertex its due.
      node.least_cells = std::min(node.n_cells, 4U);
      node.pinned = true;
      node.frozen_as = index;
      continue;
    }
    node.least_cells = 2;
    node.pinned = nodes[node.previous].piece != node.piece || node.arrival != node.departure;
    if (!node.pinned)
      continue;
    double angle = 0;
    for_each_spoke(index,
                   [&](const unsigned int edge)
                   {
                     angle += angle_between(nodes[to(edge)].position - node.position,
                                            nodes[apex(edge)].position - node.position);
                   });
    node.least_cells = least_cells_at_corner(curve(nodes[node.previous]).tangent(node.arrival),
                                             curve(node).tangent(node.departure), angle);
  }
}

void EditableMesh::attach(const unsigned int edge)
{
  MeshNode &node = nodes[from(edge)];
  ++node.n_cells;
  node.changed = clock;
  if (!node.on_boundary() || node.next == to(edge))
    node.edge = edge;
}

TriangleMesh EditableMesh::to_triangle_mesh() const
{
  TriangleMesh mesh;
  mesh.domain = domain;
  mesh.vertices.reserve(nodes.size());
  for (unsigned int index = 0; index < nodes.size(); ++index)
  {
    const MeshNode &node = nodes[index];
    mesh.vertices.push_back(node.position);
    if (node.is_alive() && node.on_boundary())
      mesh.boundary_edges.push_back(
          {{{index, node.next}}, node.piece, {{node.departure, nodes[node.next].arrival}}});
  }
  std::sort(mesh.boundary_edges.begin(), mesh.boundary_edges.end(),
            [](const BoundaryEdge &a, const BoundaryEdge &b)
            { return std::tie(a.piece, a.parameters) < std::tie(b.piece, b.parameters); });

  mesh.triangles.reserve(n_triangles());
  for (unsigned int edge = 0; edge < origins.size(); edge += 3)
    if (is_alive(edge))
      mesh.triangles.push_back(corners(edge / 3));
  return mesh;
}

unsigned int EditableMesh::find_edge(const unsigned int a, const unsigned int b) const
{
  if (!nodes[a].is_alive() || !nodes[b].is_alive())
    return no_index;
  if (nodes[b].next == a)
    return nodes[b].edge;
  unsigned int found = no_index;
  for_each_spoke(a, [&](const unsigned int edge) { found = to(edge) == b ? edge : found; });
  return found;
}

void EditableMesh::replace(const Cavity &cavity)
{
  open_edges.clear();
  for (const unsigned int triangle : cavity.removed)
  {
    for (unsigned int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge)
    {
      --nodes[from(edge)].n_cells;
      origins[edge] = no_index;
    }
    free_triangles.push_back(triangle);
  }
  for (const unsigned int triangle : cavity.removed)
    for (unsigned int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge)
      if (twins[edge] != no_index && is_alive(twins[edge]))
        open_edges.push_back(twins[edge]);

  for (const Corners &triangle : cavity.added)
  {
    unsigned int first = origins.size();
    if (free_triangles.empty())
    {
      origins.resize(first + 3);
      twins.resize(first + 3);
    }
    else
    {
      first = 3 * free_triangles.back();
      free_triangles.pop_back();
    }
    std::copy(triangle.begin(), triangle.end(), origins.begin() + first);
    for (unsigned int edge = first; edge < first + 3; ++edge)
    {
      attach(edge);
      const auto match = std::find_if(open_edges.begin(), open_edges.end(),
                                      [&](const unsigned int other) {
                                        return from(other) == to(edge) && to(other) == from(edge);
                                      });
      if (match == open_edges.end())
      {
        twins[edge] = no_index;
        open_edges.push_back(edge);
        continue;
      }
      twins[edge] = *match;
      twins[*match] = edge;
      *match = open_edges.back();
      open_edges.pop_back();
    }
  }
}

void EditableMesh::renumber()
{
  // Breadth first through the triangles, and nodes as they are met.
  std::vector<unsigned int> order;
  std::vector<unsigned int> new_triangle(origins.size() / 3, no_index);
  order.reserve(n_triangles());
  const auto enqueue = [&](const unsigned int edge)
  {
    if (edge != no_index && is_alive(edge) && new_triangle[edge / 3] == no_index)
    {
      new_triangle[edge / 3] = order.size();
      order.push_back(edge / 3);
    }
  };
  for (unsigned int seed = 0, done = 0; seed < origins.size(); seed += 3)
    for (enqueue(seed); done < order.size(); ++done)
      for (unsigned int i = 0; i < 3; ++i)
        enqueue(twins[3 * order[done] + i]);

  const auto new_edge = [&](const unsigned int edge)
  { return edge == no_index ? no_index : 3 * new_triangle[edge / 3] + edge % 3; };
  std::vector<unsigned int> new_node(nodes.size(), no_index);
  std::vector<MeshNode> kept_nodes;
  std::vector<unsigned int> kept_origins;
  std::vector<unsigned int> kept_twins;
  kept_nodes.reserve(nodes.size());
  kept_origins.reserve(origins.size());
  kept_twins.reserve(origins.size());
  for (const unsigned int triangle : order)
    for (unsigned int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge)
    {
      if (new_node[from(edge)] == no_index)
      {
        new_node[from(edge)] = kept_nodes.size();
        kept_nodes.push_back(nodes[from(edge)]);
      }
      kept_origins.push_back(new_node[from(edge)]);
      kept_twins.push_back(new_edge(twins[edge]));
    }
  for (MeshNode &node : kept_nodes)
  {
    node.edge = new_edge(node.edge);
    if (node.on_boundary())
    {
      node.next = new_node[node.next];
      node.previous = new_node[node.previous];
    }
  }
  nodes = std::move(kept_nodes);
  origins = std::move(kept_origins);
  twins = std::move(kept_twins);
  free_triangles.clear();
}
} // namespace fulmar::internal::remeshing
