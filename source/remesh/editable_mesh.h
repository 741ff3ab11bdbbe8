#pragma once

#include <fulmar/geometry/triangle_mesh.h>

#include <array>
#include <utility>
#include <vector>

#include "geometry/cells/patch.h"
#include "geometry/cells/periodic_edges.h"
#include "local_metric.h"

namespace fulmar::internal::remeshing
{
constexpr unsigned int no_index = -1U;

using Corners = std::array<unsigned int, 3>;

/// A vertex of an EditableMesh.
struct MeshNode
{
  Point2 position;
  LocalMetric metric;

  /// A half-edge that starts here, on the boundary if there is one. None for a removed node.
  unsigned int edge = no_index;

  /// The triangle of the background mesh that holds the node.
  unsigned int background = 0;

  unsigned int n_cells = 0;

  /// The number of cells that should meet here at least.
  unsigned int least_cells = 4;

  /// The time on the mesh's clock when a cell at this node last changed.
  unsigned int changed = 0;

  /// The neighbours along the boundary.
  unsigned int next = no_index;
  unsigned int previous = no_index;

  /// The piece of the boundary edge that starts here.
  unsigned int piece = no_index;

  /// The parameters at which boundary edges start and end here. They differ only if pinned.
  double departure = 0;
  double arrival = 0;

  bool pinned = false;

  /// The index in the first mesh of a node on a cut, which must stay as it is.
  unsigned int frozen_as = no_index;

  bool starts_curve() const { return on_boundary() && piece != cut_piece; }
  bool on_boundary() const { return next != no_index; }
  bool is_alive() const { return edge != no_index; }
};

/// Some triangles, and those that are to take their place.
struct Cavity
{
  std::vector<unsigned int> removed;
  std::vector<Corners> added;
};

/// A triangulation under local edits. Half-edge 3t+i runs from corner i of triangle t to the next.
class EditableMesh
{
public:
  /// Throws ComputationError unless the mesh is conforming and anticlockwise.
  explicit EditableMesh(const TriangleMesh &mesh);

  TriangleMesh to_triangle_mesh() const;

  static unsigned int next(const unsigned int edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static unsigned int previous(const unsigned int edge)
  {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
  }

  unsigned int from(const unsigned int edge) const { return origins[edge]; }
  unsigned int to(const unsigned int edge) const { return origins[next(edge)]; }
  unsigned int apex(const unsigned int edge) const { return origins[previous(edge)]; }
  unsigned int twin(const unsigned int edge) const { return twins[edge]; }

  Corners corners(const unsigned int triangle) const
  {
    return {{origins[3 * triangle], origins[3 * triangle + 1], origins[3 * triangle + 2]}};
  }

  /// The number of half-edges, those of removed triangles included.
  unsigned int n_edge_slots() const { return origins.size(); }
  unsigned int n_triangles() const { return origins.size() / 3 - free_triangles.size(); }
  bool is_alive(const unsigned int edge) const { return origins[edge] != no_index; }

  bool is_cut(const unsigned int edge) const
  {
    return twins[edge] == no_index && nodes[from(edge)].piece == cut_piece;
  }

  /// Such an edge has its match on another side, so it should stay as it is.
  bool is_periodic(const unsigned int edge) const
  {
    return twins[edge] == no_index && internal::is_periodic(domain, nodes[from(edge)].piece);
  }

  bool has_cuts() const { return n_cuts > 0; }

  /// True for just one half-edge of every edge.
  bool is_leading(const unsigned int edge) const { return is_alive(edge) && edge < twins[edge]; }

  double length(const unsigned int a, const unsigned int b) const
  {
    return metric_length(nodes[b].position - nodes[a].position, nodes[a].metric, nodes[b].metric);
  }

  const Curve &curve(const MeshNode &node) const { return *domain[node.piece].curve; }

  /// Visits the half-edges that start at a node, anticlockwise: one for each of its cells.
  template <typename Visitor>
  void for_each_spoke(const unsigned int node, const Visitor &visit) const
  {
    const unsigned int first = nodes[node].edge;
    unsigned int edge = first;
    do
    {
      visit(edge);
      edge = twins[previous(edge)];
    } while (edge != first && edge != no_index);
  }

  template <typename Visitor>
  void for_each_neighbour(const unsigned int node, const Visitor &visit) const
  {
    for_each_spoke(node, [&](const unsigned int edge) { visit(to(edge)); });
    if (nodes[node].on_boundary())
      visit(nodes[node].previous);
  }

  /// A half-edge between two nodes, in either direction, or no_index.
  unsigned int find_edge(unsigned int a, unsigned int b) const;

  /// Refills a cavity. The nodes' links along the boundary must already be the new ones.
  void replace(const Cavity &cavity);

  /// Drops what was removed, and numbers the rest so that neighbours are near in memory.
  void renumber();

  /// Starts a pass that last ran at `last_run`, and returns the time from which changes are new.
  unsigned int start_pass(unsigned int &last_run) { return std::exchange(last_run, ++clock); }

  void mark_changed(const unsigned int node) { nodes[node].changed = clock; }

  std::vector<MeshNode> nodes;
  Domain domain;

private:
  void link_twins();
  void link_boundary(const std::vector<BoundaryEdge> &boundary_edges);
  void attach(unsigned int edge);

  std::vector<unsigned int> origins;
  std::vector<unsigned int> twins;
  std::vector<unsigned int> free_triangles;
  unsigned int clock = 0;
  unsigned int n_cuts = 0;

  /// Half-edges that wait for a twin during replace().
  std::vector<unsigned int> open_edges;
};
} // namespace fulmar::internal::remeshing
