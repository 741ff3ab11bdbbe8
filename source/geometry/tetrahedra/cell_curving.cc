#include "cell_curving.h"

namespace fulmar::internal
{
namespace
{
/// It is 1 up to an angle that polynomials follow well, and zero where projection breaks down.
double fidelity_of_turn(const double turn)
{
  constexpr double easy_turn = 1.1;
  constexpr double widest_turn = 1.9;
  return std::min(1., (widest_turn - turn) / (widest_turn - easy_turn));
}

/// Projects points in a row, and notes the normals at the second and the last.
struct SurfaceWalk
{
  Point3 operator()(const Point3 &point)
  {
    const Surface::Foot foot = surface.project(point, anchor);
    anchor = foot.anchor;
    if (++n_points <= 2)
      first_normal = foot.normal;
    last_normal = foot.normal;
    is_reached = is_reached && foot.is_reached;
    return foot.point;
  }

  const Surface &surface;
  Anchor anchor;
  Vector3 first_normal{};
  Vector3 last_normal{};
  bool is_reached = true;
  unsigned int n_points = 0;
};

unsigned int edge_between(const unsigned int a, const unsigned int b)
{
  return a + b - (a == 0 || b == 0 ? 1 : 0);
}
} // namespace

CellCurving::BentEdge CellCurving::bent_edge(const LooseTetrahedron &cell, const unsigned int edge)
{
  const Anchor &anchor = cell.edges[edge];
  if (!anchor.is_set() || (!anchor.is_on_ridge() && surface.is_plane(anchor.facet)))
    return {};

  // All cells of an edge take it in one direction, so that they get the same digits.
  auto [a, b] = tetrahedron_edges[edge];
  const bool is_reversed = coordinates_of(cell.vertices[b]) < coordinates_of(cell.vertices[a]);
  if (is_reversed)
    std::swap(a, b);
  constexpr std::size_t most_known_edges = 1 << 17;
  if (known_edges.size() > most_known_edges)
    known_edges.clear();
  const auto [known, is_new] =
      known_edges.try_emplace({{cell.names[a], cell.names[b], anchor.facet, anchor.side}});
  BentEdge &bent = known->second;
  if (is_new)
  {
    SurfaceWalk walk{surface, anchor};
    bent.modes = fit_edge(cell.vertices[a], cell.vertices[b], degree, std::ref(walk));

    // The inner points span about this share of the edge.
    const double span = 1 - 1.3 / degree;
    double turn = angle_between(walk.first_normal, walk.last_normal) / span;
    if (!bent.modes.empty())
      turn = std::max(turn, 2 * bent.modes[0].norm() / cell.vertices[a].distance(cell.vertices[b]));
    bent.fidelity = walk.is_reached ? fidelity_of_turn(turn) : -1;
  }
  return {is_reversed ? reversed_edge(bent.modes) : bent.modes, bent.fidelity};
}

std::pair<CurvedTetrahedron, double> CellCurving::shape_of(const LooseTetrahedron &cell)
{
  double fidelity = 1;
  bool is_curved = false;
  std::array<BendModes, 6> edges;
  for (unsigned int edge = 0; edge < 6; ++edge)
  {
    BentEdge bent = bent_edge(cell, edge);
    fidelity = std::min(fidelity, bent.fidelity);
    is_curved = is_curved || !bent.modes.empty();
    edges[edge] = std::move(bent.modes);
  }

  std::array<BendModes, 4> faces;
  for (unsigned int face = 0; face < 4; ++face)
  {
    if (!cell.faces[face].is_set())
      continue;
    BentTriangle triangle;
    for (unsigned int i = 0; i < 3; ++i)
    {
      const unsigned int a = tetrahedron_faces[face][i];
      const unsigned int b = tetrahedron_faces[face][(i + 1) % 3];
      triangle.vertices[i] = cell.vertices[a];
      triangle.edges[i] =
          a < b ? edges[edge_between(a, b)] : reversed_edge(edges[edge_between(a, b)]);
    }
    SurfaceWalk walk{surface, cell.faces[face]};
    if (surface.is_plane(walk.anchor.facet))
      walk(triangle.vertices[0]);
    else
      triangle.fit_inside(degree, std::ref(walk));
    const auto &[a, b, c] = triangle.vertices;
    const double tilt =
        angle_between(dealii::cross_product_3d(b - a, c - a), walk.first_normal + walk.last_normal);
    fidelity = std::min(fidelity, walk.is_reached ? fidelity_of_turn(1.3 * tilt) : -1);
    is_curved = is_curved || !triangle.inside.empty();
    faces[face] = std::move(triangle.inside);
  }
  if (!is_curved)
    return {{cell.vertices}, fidelity};

  const BernsteinBasis<3> &basis = BernsteinBasis<3>::of_degree(degree);
  std::vector<Vector3> nodes(basis.size());
  for (unsigned int k = 0; k < nodes.size(); ++k)
  {
    std::array<double, 4> weights;
    for (unsigned int i = 0; i < 4; ++i)
      weights[i] = double(basis.powers[k][i]) / degree;
    for (unsigned int edge = 0; edge < 6; ++edge)
      if (const auto [a, b] = tetrahedron_edges[edge]; !edges[edge].empty())
        nodes[k] += edge_bend(edges[edge], weights[a], weights[b]);
    for (unsigned int face = 0; face < 4; ++face)
      if (const auto [a, b, c] = tetrahedron_faces[face]; !faces[face].empty())
        nodes[k] += face_bend(faces[face], weights[a], weights[b], weights[c]);
  }
  return {{cell.vertices, degree, basis.interpolate(nodes)}, fidelity};
}

double CellCurving::soundness(const LooseTetrahedron &cell)
{
  // A Jacobian that varies by less than this factor costs no accuracy.
  constexpr double harmless_variation = 2;
  const auto [shape, fidelity] = shape_of(cell);
  return std::min(fidelity, harmless_variation * shape.jacobian_lower_bound());
}

const LooseTetrahedron *TetrahedralMesh::folded_cell() const
{
  for (const unsigned int degree : {tetrahedron_degree, enriched_tetrahedron_degree})
  {
    CellCurving curving(*surface, degree);
    for (const LooseTetrahedron &cell : cells)
      if (!(curving.curved(cell).jacobian_lower_bound() > 0))
        return &cell;
  }
  return nullptr;
}
} // namespace fulmar::internal
