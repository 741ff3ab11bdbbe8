#include "patch.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace fulmar::internal
{
namespace
{
constexpr unsigned int no_half_edge = -1U;

/// Half-edge 3t+i runs from corner i of triangle t to the next.
std::vector<unsigned int> twin_half_edges(const TriangleMesh &mesh)
{
  const auto from = [&](const unsigned int edge) { return mesh.triangles[edge / 3][edge % 3]; };
  const auto to = [&](const unsigned int edge) { return mesh.triangles[edge / 3][(edge + 1) % 3]; };
  std::vector<unsigned int> first(mesh.vertices.size(), no_half_edge);
  std::vector<unsigned int> following(3 * mesh.triangles.size());
  for (unsigned int edge = 0; edge < following.size(); ++edge)
    following[edge] = std::exchange(first[from(edge)], edge);

  std::vector<unsigned int> twins(following.size(), no_half_edge);
  for (unsigned int edge = 0; edge < twins.size(); ++edge)
    for (unsigned int other = first[to(edge)]; other != no_half_edge; other = following[other])
      if (to(other) == from(edge))
        twins[edge] = other;
  return twins;
}

BoundaryEdge edge_of(const TriangleMesh &mesh, const std::vector<LooseTriangle> &triangles,
                     const unsigned int half_edge)
{
  const unsigned int k = half_edge / 3;
  const unsigned int i = half_edge % 3;
  return {{{mesh.triangles[k][i], mesh.triangles[k][(i + 1) % 3]}},
          triangles[k].pieces[i],
          triangles[k].parameters[i]};
}
} // namespace

Patch join_triangles(const Domain &domain, const std::vector<LooseTriangle> &triangles)
{
  std::vector<std::pair<std::uint64_t, unsigned int>> corners;
  corners.reserve(3 * triangles.size());
  for (const LooseTriangle &triangle : triangles)
    for (const std::uint64_t name : triangle.names)
      corners.emplace_back(name, corners.size());
  std::sort(corners.begin(), corners.end());

  Patch patch;
  TriangleMesh &mesh = patch.mesh;
  mesh.domain = domain;
  mesh.triangles.resize(triangles.size());
  for (const auto &[name, corner] : corners)
  {
    if (patch.names.empty() || patch.names.back() != name)
    {
      patch.names.push_back(name);
      mesh.vertices.push_back(triangles[corner / 3].vertices[corner % 3]);
    }
    mesh.triangles[corner / 3][corner % 3] = patch.names.size() - 1;
  }

  for (unsigned int edge = 0; edge < corners.size(); ++edge)
    if (triangles[edge / 3].pieces[edge % 3] != LooseTriangle::interior)
      mesh.boundary_edges.push_back(edge_of(mesh, triangles, edge));
  std::sort(mesh.boundary_edges.begin(), mesh.boundary_edges.end(),
            [](const BoundaryEdge &a, const BoundaryEdge &b)
            { return std::tie(a.piece, a.parameters) < std::tie(b.piece, b.parameters); });
  return patch;
}

Patch cut_out_triangles(const Domain &domain, const std::vector<LooseTriangle> &triangles)
{
  Patch patch = join_triangles(domain, triangles);
  TriangleMesh &mesh = patch.mesh;
  const std::vector<unsigned int> twins = twin_half_edges(mesh);

  // Each open edge starts a fan of cells about its first vertex.
  std::vector<bool> has_fan(mesh.vertices.size());
  for (unsigned int edge = 0; edge < twins.size(); ++edge)
    if (const unsigned int vertex = mesh.triangles[edge / 3][edge % 3]; twins[edge] == no_half_edge)
    {
      if (has_fan[vertex])
      {
        for (unsigned int spoke = edge; spoke != no_half_edge;
             spoke = twins[spoke - spoke % 3 + (spoke + 2) % 3])
          mesh.triangles[spoke / 3][spoke % 3] = mesh.vertices.size();
        mesh.vertices.push_back(mesh.vertices[vertex]);
        patch.names.push_back(patch.names[vertex]);
      }
      has_fan[vertex] = true;
    }

  mesh.boundary_edges.clear();
  for (unsigned int edge = 0; edge < twins.size(); ++edge)
    if (twins[edge] == no_half_edge)
      mesh.boundary_edges.push_back(edge_of(mesh, triangles, edge));
  return patch;
}

std::vector<LooseTriangle> loose_triangles(const TriangleMesh &mesh,
                                           const std::vector<std::uint64_t> &names)
{
  std::multimap<unsigned int, const BoundaryEdge *> departing;
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    departing.emplace(edge.vertices[0], &edge);

  std::vector<LooseTriangle> triangles(mesh.triangles.size());
  for (std::size_t k = 0; k < triangles.size(); ++k)
  {
    LooseTriangle &triangle = triangles[k];
    triangle.id = k;
    for (unsigned int i = 0; i < 3; ++i)
    {
      const unsigned int vertex = mesh.triangles[k][i];
      triangle.names[i] = names.empty() ? vertex : names[vertex];
      triangle.vertices[i] = mesh.vertices[vertex];
      for (auto [entry, end] = departing.equal_range(vertex); entry != end; ++entry)
        if (entry->second->vertices[1] == mesh.triangles[k][(i + 1) % 3])
        {
          triangle.pieces[i] = entry->second->piece;
          triangle.parameters[i] = entry->second->parameters;
        }
    }
  }
  return triangles;
}

CurvedTriangle curved_triangle(const Domain &domain, const LooseTriangle &triangle,
                               const unsigned int degree)
{
  CurvedTriangle cell{triangle.vertices, {}};
  for (unsigned int i = 0; i < 3; ++i)
    if (triangle.pieces[i] != LooseTriangle::interior)
      cell.edge_modes[i] =
          fit_edge_modes(*domain[triangle.pieces[i]].curve, triangle.parameters[i], degree);
  return cell;
}

std::vector<CurvedTriangle> curved_triangles(const TriangleMesh &mesh, const unsigned int degree)
{
  std::vector<CurvedTriangle> cells;
  cells.reserve(mesh.triangles.size());
  for (const LooseTriangle &triangle : loose_triangles(mesh))
    cells.push_back(curved_triangle(mesh.domain, triangle, degree));
  return cells;
}

DomainCover::DomainCover(const Domain &domain, const std::vector<LooseTriangle> &triangles)
    : n_edges_on_piece(domain.size())
{
  for (const LooseTriangle &triangle : triangles)
    for (unsigned int i = 0; i < 3; ++i)
      if (const unsigned int piece = triangle.pieces[i]; piece != LooseTriangle::interior)
      {
        const Point2 &start = triangle.vertices[i];
        const double slack =
            1e-9 * (start.norm() + start.distance(triangle.vertices[(i + 1) % 3])) + 1e-12;
        const bool is_on_piece =
            piece < domain.size() &&
            domain[piece].curve->position(triangle.parameters[i][0]).distance(start) <= slack;
        ++(is_on_piece ? n_edges_on_piece[piece] : n_stray_edges);
      }
}

bool DomainCover::is_exact() const
{
  return n_stray_edges == 0 && std::count(n_edges_on_piece.begin(), n_edges_on_piece.end(), 0) == 0;
}
} // namespace fulmar::internal
