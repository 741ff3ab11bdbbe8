#include "mend_wall_cells.h"

#include <algorithm>
#include <deque>
#include <tuple>

#include "geometry/cells/curved_triangle.h"
#include "geometry/curves/polygon.h"
#include "plane_cells.h"

namespace fulmar::internal
{
namespace
{
class WallMender
{
public:
  explicit WallMender(TriangleMesh &mesh)
      : mesh(mesh), n_given(mesh.vertices.size()), stars(n_given), edge_from(n_given, no_vertex)
  {
    for (unsigned int cell = 0; cell < mesh.triangles.size(); ++cell)
      for (const unsigned int vertex : mesh.triangles[cell])
        stars[vertex].push_back(cell);
    for (unsigned int edge = 0; edge < mesh.boundary_edges.size(); ++edge)
    {
      edge_from[mesh.boundary_edges[edge].vertices[0]] = edge;
      pending.push_back(edge);
    }
  }

  Mending run()
  {
    Mending result;
    const std::size_t most_edits = 100 + n_given + 8 * mesh.boundary_edges.size();
    std::vector<unsigned int> doubtful;
    for (; !pending.empty(); pending.pop_front())
      if (const unsigned int edge = pending.front(); jacobian(wall_cell(edge)) < wished_jacobian)
      {
        if (result.n_edits < most_edits && mend(edge))
        {
          // An edit may only have made room beside the cell.
          ++result.n_edits;
          pending.push_back(edge);
        }
        else
          doubtful.push_back(edge);
      }
    for (const unsigned int edge : doubtful)
      if (!result.failure && !(jacobian(wall_cell(edge)) > 0))
        result.failure = mesh.vertices[wall_cell(edge)[0]];
    // Edits that were given up leave unused vertices too.
    if (result.n_edits > 0 || mesh.vertices.size() > n_given)
      renumber();
    return result;
  }

private:
  using Corners = std::array<unsigned int, 3>;
  static constexpr double wished_jacobian = 0.05;

  Corners starting_at(const unsigned int cell, const unsigned int vertex) const
  {
    Corners corners = mesh.triangles[cell];
    std::rotate(corners.begin(), std::find(corners.begin(), corners.end(), vertex), corners.end());
    return corners;
  }

  /// The cell on the left of the edge from a to b.
  unsigned int cell_along(const unsigned int a, const unsigned int b) const
  {
    return *std::find_if(stars[a].begin(), stars[a].end(),
                         [&](const unsigned int cell) { return starting_at(cell, a)[1] == b; });
  }

  unsigned int apex(const unsigned int a, const unsigned int b) const
  {
    return starting_at(cell_along(a, b), a)[2];
  }

  Corners wall_cell(const unsigned int edge) const
  {
    const auto [a, b] = mesh.boundary_edges[edge].vertices;
    return {{a, b, apex(a, b)}};
  }

  bool is_wall(const unsigned int a, const unsigned int b) const
  {
    return edge_from[a] != no_vertex && mesh.boundary_edges[edge_from[a]].vertices[1] == b;
  }

  Vector2 tangent(const unsigned int start, const unsigned int end) const
  {
    const BoundaryEdge &edge = mesh.boundary_edges[edge_from[start]];
    return mesh.domain[edge.piece].curve->tangent(edge.parameters[end]);
  }

  double jacobian(const Corners &corners) const
  {
    double least = 1;
    for (const unsigned int degree : {geometry_degree, enriched_geometry_degree})
    {
      CurvedTriangle cell;
      for (unsigned int i = 0; i < 3; ++i)
      {
        cell.vertices[i] = mesh.vertices[corners[i]];
        if (!is_wall(corners[i], corners[(i + 1) % 3]))
          continue;
        const BoundaryEdge &edge = mesh.boundary_edges[edge_from[corners[i]]];
        cell.edge_modes[i] =
            fit_edge_modes(*mesh.domain[edge.piece].curve, edge.parameters, degree);
      }
      const double bound = cell.jacobian_lower_bound();
      if (!(bound > 0))
        return 0;
      least = std::min(least, bound);
    }
    return least;
  }

  double least_plumpness(const std::vector<Corners> &cells) const
  {
    double least = 1;
    for (const auto &[a, b, c] : cells)
      least = std::min(least, plumpness(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]));
    return least;
  }

  bool mend(const unsigned int edge)
  {
    const auto [a, b, c] = wall_cell(edge);

    // Where two edges of a cell meet smoothly its Jacobian vanishes, however short they are.
    if (is_wall(b, c) && !is_wall(c, a) && turning_angle(tangent(a, 1), tangent(b, 0)) < 0.5)
      return split_inner_edge(c, a);
    if (is_wall(c, a) && !is_wall(b, c) && turning_angle(tangent(c, 1), tangent(a, 0)) < 0.5)
      return split_inner_edge(b, c);

    // Splitting keeps the wall's direction at the ends, so only a swap opens a corner that is shut.
    return split_wall_edge(edge, wished_jacobian) || remove_vertex(c) || widen(a, b, c, true) ||
           split_wall_edge(edge, -1) || widen(a, b, c, false);
  }

  unsigned int add_vertex(const Point2 &position)
  {
    mesh.vertices.push_back(position);
    stars.emplace_back();
    edge_from.push_back(no_vertex);
    return mesh.vertices.size() - 1;
  }

  /// Only if the new cells are anticlockwise.
  bool replace(const std::vector<unsigned int> &removed, const std::vector<Corners> &added)
  {
    if (!(least_plumpness(added) > 1e-13))
      return false;
    for (const unsigned int cell : removed)
      for (unsigned int &vertex : mesh.triangles[cell])
      {
        std::vector<unsigned int> &star = stars[std::exchange(vertex, no_vertex)];
        star.erase(std::find(star.begin(), star.end(), cell));
      }
    for (const Corners &corners : added)
    {
      for (unsigned int i = 0; i < 3; ++i)
      {
        stars[corners[i]].push_back(mesh.triangles.size());
        if (is_wall(corners[i], corners[(i + 1) % 3]))
          pending.push_back(edge_from[corners[i]]);
      }
      mesh.triangles.push_back(corners);
    }
    return true;
  }

  bool split_inner_edge(const unsigned int a, const unsigned int b)
  {
    const unsigned int left = apex(a, b);
    const unsigned int right = apex(b, a);
    const unsigned int middle = add_vertex((mesh.vertices[a] + mesh.vertices[b]) / 2);
    return replace({cell_along(a, b), cell_along(b, a)},
                   {{a, middle, left}, {middle, b, left}, {b, middle, right}, {middle, a, right}});
  }

  bool split_wall_edge(const unsigned int edge, const double least_jacobian)
  {
    const BoundaryEdge whole = mesh.boundary_edges[edge];
    const auto [a, b, c] = wall_cell(edge);
    const double parameter = (whole.parameters[0] + whole.parameters[1]) / 2;
    if (whole.parameters[1] - parameter < 1e-9)
      return false;
    const unsigned int middle = add_vertex(mesh.domain[whole.piece].curve->position(parameter));
    edge_from[middle] = mesh.boundary_edges.size();
    mesh.boundary_edges[edge] = {{{a, middle}}, whole.piece, {{whole.parameters[0], parameter}}};
    mesh.boundary_edges.push_back({{{middle, b}}, whole.piece, {{parameter, whole.parameters[1]}}});

    const std::vector<Corners> halves = {{a, middle, c}, {middle, b, c}};
    if (least_plumpness(halves) > 0 &&
        (least_jacobian < 0 ||
         (jacobian(halves[0]) >= least_jacobian && jacobian(halves[1]) >= least_jacobian)) &&
        replace({cell_along(a, b)}, halves))
      return true;
    mesh.boundary_edges.pop_back();
    mesh.boundary_edges[edge] = whole;
    return false;
  }

  /// Merges an inner vertex of the given mesh into the neighbour that leaves the plumpest cells.
  bool remove_vertex(const unsigned int vertex)
  {
    if (edge_from[vertex] != no_vertex || vertex >= n_given)
      return false;
    std::vector<Corners> best;
    for (const unsigned int spoke : stars[vertex])
    {
      const unsigned int kept = starting_at(spoke, vertex)[1];
      std::vector<Corners> fan;
      for (const unsigned int cell : stars[vertex])
        if (const Corners corners = starting_at(cell, vertex);
            corners[1] != kept && corners[2] != kept)
          fan.push_back({{kept, corners[1], corners[2]}});
      if (best.empty() || least_plumpness(fan) > least_plumpness(best))
        best = std::move(fan);
    }
    return !best.empty() && replace(std::vector(stars[vertex]), best);
  }

  /// Swaps the edge of the cell that the wall from a to b leaves too near to, or beyond.
  bool widen(const unsigned int a, const unsigned int b, const unsigned int c, const bool must_cure)
  {
    const bool is_narrower_at_a =
        turning_angle(tangent(a, 0), mesh.vertices[c] - mesh.vertices[a]) <
        turning_angle(mesh.vertices[b] - mesh.vertices[c], tangent(a, 1));
    const auto [from, to, third] = is_narrower_at_a ? Corners{{c, a, b}} : Corners{{b, c, a}};
    if (is_wall(from, to))
      return false;
    const unsigned int beyond = apex(to, from);
    if (must_cure && jacobian({{a, b, beyond}}) < wished_jacobian)
      return false;
    return replace({cell_along(from, to), cell_along(to, from)},
                   {{to, third, beyond}, {third, from, beyond}}) ||
           (!must_cure && remove_vertex(beyond));
  }

  void renumber()
  {
    std::vector<Point2> vertices;
    std::vector<unsigned int> new_index(mesh.vertices.size());
    for (unsigned int vertex = 0; vertex < mesh.vertices.size(); ++vertex)
      if (!stars[vertex].empty())
      {
        new_index[vertex] = vertices.size();
        vertices.push_back(mesh.vertices[vertex]);
      }
    mesh.vertices = std::move(vertices);

    auto &cells = mesh.triangles;
    cells.erase(std::remove(cells.begin(), cells.end(), Corners{{no_vertex, no_vertex, no_vertex}}),
                cells.end());
    for (Corners &corners : cells)
      for (unsigned int &vertex : corners)
        vertex = new_index[vertex];
    for (BoundaryEdge &edge : mesh.boundary_edges)
      for (unsigned int &vertex : edge.vertices)
        vertex = new_index[vertex];
    std::sort(mesh.boundary_edges.begin(), mesh.boundary_edges.end(),
              [](const BoundaryEdge &a, const BoundaryEdge &b)
              { return std::tie(a.piece, a.parameters) < std::tie(b.piece, b.parameters); });
  }

  TriangleMesh &mesh;
  std::size_t n_given;

  /// The cells at each vertex, and the boundary edge that starts there.
  std::vector<std::vector<unsigned int>> stars;
  std::vector<unsigned int> edge_from;

  /// Boundary edges whose cells are to be checked.
  std::deque<unsigned int> pending;
};
} // namespace

Mending mend_wall_cells(TriangleMesh &mesh)
{
  return WallMender(mesh).run();
}
} // namespace fulmar::internal
