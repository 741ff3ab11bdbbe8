#include "mesh_motion.h"

#include <Eigen/SparseCholesky>

#include "boundary_placement.h"
#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal
{
namespace
{
/// With some fifty cells along a twentieth of the length, strain and misfit then weigh alike there.
constexpr double strain_weight = 7e-7;

/// The boundary's springs, over the mesh's own stiffness at their vertices.
constexpr double boundary_stiffness = 1e7;

/// Of its area, for a cell to keep.
constexpr double least_area_share = 0.2;

/// A sum of squares in the vertices' displacements.
class DisplacementFit
{
public:
  explicit DisplacementFit(const std::size_t n_vertices)
      : loads(Eigen::VectorXd::Zero(2 * n_vertices)), stiffnesses(n_vertices)
  {
  }

  /// Adds weight (sum of factors[i] . d[vertices[i]] - target)^2.
  template <std::size_t n>
  void add(const std::array<unsigned int, n> &vertices, const std::array<Vector2, n> &factors,
           const double target, const double weight)
  {
    for (unsigned int i = 0; i < 2 * n; ++i)
      if (const double factor = weight * factors[i / 2][i % 2]; factor != 0)
      {
        const unsigned int row = 2 * vertices[i / 2] + i % 2;
        loads[row] += factor * target;
        stiffnesses[vertices[i / 2]] += factor * factors[i / 2][i % 2];
        for (unsigned int j = 0; j < 2 * n; ++j)
          entries.emplace_back(row, 2 * vertices[j / 2] + j % 2, factor * factors[j / 2][j % 2]);
      }
  }

  /// Holds a vertex's displacement along some unit directions at that of `target`.
  void hold(const unsigned int vertex, const std::initializer_list<Vector2> directions,
            const Vector2 &target = {})
  {
    const double weight = boundary_stiffness * stiffnesses[vertex];
    for (const Vector2 &direction : directions)
      add<1>({{vertex}}, {{direction}}, direction * target, weight);
  }

  std::vector<Vector2> solve() const
  {
    Eigen::SparseMatrix<double> matrix(loads.size(), loads.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::VectorXd solution =
        Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(loads);
    std::vector<Vector2> displacements;
    for (Eigen::Index row = 0; row < solution.size(); row += 2)
      displacements.push_back(Point2(solution[row], solution[row + 1]));
    return displacements;
  }

private:
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd loads;
  std::vector<double> stiffnesses;
};

DisplacementFit fit_of_fronts(const TriangleMesh &mesh, const std::vector<FrontChange> &fronts,
                              const double length)
{
  DisplacementFit fit(mesh.vertices.size());
  for (unsigned int k = 0; k < mesh.triangles.size(); ++k)
  {
    const std::array<Vector2, 3> slopes = barycentric_gradients(mesh, k);
    for (unsigned int component = 0; component < 2; ++component)
      for (unsigned int direction = 0; direction < 2; ++direction)
      {
        std::array<Vector2, 3> factors;
        for (unsigned int v = 0; v < 3; ++v)
          factors[v][component] = slopes[v][direction];
        fit.add(mesh.triangles[k], factors, 0, strain_weight);
      }
    if (const Vector2 third = fronts[k].gradient / 3; third.norm() > 0)
      fit.add(mesh.triangles[k], {{third, third, third}}, -fronts[k].change,
              1 / (std::pow(length, 3) * fronts[k].gradient.norm()));
  }
  return fit;
}

/// Moves the interior of a mesh whose boundary has moved.
void follow_boundary(DisplacementFit fit, const TriangleMesh &before, TriangleMesh &mesh)
{
  std::vector<bool> is_inner(mesh.vertices.size(), true);
  for (const BoundaryEdge &edge : mesh.boundary_edges)
  {
    const unsigned int vertex = edge.vertices[0];
    fit.hold(vertex, {Point2(1, 0), Point2(0, 1)}, mesh.vertices[vertex] - before.vertices[vertex]);
    is_inner[vertex] = false;
  }
  const std::vector<Vector2> displacements = fit.solve();
  for (unsigned int vertex = 0; vertex < mesh.vertices.size(); ++vertex)
    if (is_inner[vertex])
      mesh.vertices[vertex] += displacements[vertex];
}

bool keeps_its_cells(const TriangleMesh &before, const TriangleMesh &after)
{
  for (const BoundaryEdge &edge : after.boundary_edges)
    if (!(edge.parameters[0] < edge.parameters[1]))
      return false;
  const auto inverse_area = [](const TriangleMesh &mesh, const unsigned int k)
  {
    const std::array<Vector2, 3> slopes = barycentric_gradients(mesh, k);
    return slopes[1][0] * slopes[2][1] - slopes[1][1] * slopes[2][0];
  };
  const std::vector<CurvedTriangle> cells = curved_triangles(after, enriched_geometry_degree);
  for (unsigned int k = 0; k < cells.size(); ++k)
    if (!(inverse_area(before, k) / inverse_area(after, k) > least_area_share &&
          cells[k].jacobian_lower_bound() > 0.05))
      return false;
  return true;
}
} // namespace

std::array<Vector2, 3> barycentric_gradients(const TriangleMesh &mesh, const unsigned int triangle)
{
  const auto &[a, b, c] = mesh.triangles[triangle];
  const Vector2 first = mesh.vertices[b] - mesh.vertices[a];
  const Vector2 second = mesh.vertices[c] - mesh.vertices[a];
  const double determinant = first[0] * second[1] - first[1] * second[0];
  const Vector2 of_b = Point2(second[1], -second[0]) / determinant;
  const Vector2 of_c = Point2(-first[1], first[0]) / determinant;
  return {{-of_b - of_c, of_b, of_c}};
}

std::optional<TriangleMesh>
move_with_fronts(TriangleMesh mesh, const std::vector<FrontChange> &fronts, const double length)
{
  AssertDimension(fronts.size(), mesh.triangles.size());
  const TriangleMesh before = mesh;
  std::vector<BoundaryEdge *> arriving(mesh.vertices.size());
  for (BoundaryEdge &edge : mesh.boundary_edges)
    arriving[edge.vertices[1]] = &edge;
  const auto slides = [&](const BoundaryEdge &leaving)
  {
    const BoundaryEdge &other = *arriving[leaving.vertices[0]];
    return other.piece == leaving.piece && other.parameters[1] == leaving.parameters[0];
  };
  const auto curve_of = [&](const BoundaryEdge &edge) -> const Curve &
  { return *mesh.domain[edge.piece].curve; };
  const Point2 along_x(1, 0);
  const Point2 along_y(0, 1);

  // The boundary first moves along its tangents, and then the interior follows it onto the curves.
  DisplacementFit on_curves = fit_of_fronts(mesh, fronts, length);
  DisplacementFit on_tangents = on_curves;
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    if (const Vector2 tangent = curve_of(edge).tangent(edge.parameters[0]); slides(edge))
      on_tangents.hold(edge.vertices[0], {Point2(-tangent[1], tangent[0]) / tangent.norm()});
    else
      on_tangents.hold(edge.vertices[0], {along_x, along_y});

  const std::vector<Vector2> slips = on_tangents.solve();
  for (BoundaryEdge &edge : mesh.boundary_edges)
  {
    const unsigned int vertex = edge.vertices[0];
    if (slides(edge))
    {
      double &parameter = edge.parameters[0];
      const Point2 target = before.vertices[vertex] + slips[vertex];
      for (unsigned int iteration = 0; iteration < 4; ++iteration)
      {
        const Vector2 tangent = curve_of(edge).tangent(parameter);
        parameter +=
            (target - curve_of(edge).position(parameter)) * tangent / tangent.norm_square();
      }
      arriving[vertex]->parameters[1] = parameter;
      mesh.vertices[vertex] = curve_of(edge).position(parameter);
    }
  }

  follow_boundary(std::move(on_curves), before, mesh);
  return keeps_its_cells(before, mesh) ? std::optional(std::move(mesh)) : std::nullopt;
}

std::optional<TriangleMesh> move_onto_domain(TriangleMesh mesh,
                                             const std::optional<dealii::types::boundary_id> held)
{
  const TriangleMesh before = mesh;
  if (!place_boundary(mesh))
    return std::nullopt;
  const auto is_held = [&](const BoundaryEdge &edge)
  { return mesh.domain[edge.piece].boundary_id == held; };
  for (const BoundaryEdge &edge : mesh.boundary_edges)
    if (is_held(edge))
      mesh.vertices[edge.vertices[0]] = before.vertices[edge.vertices[0]];
  follow_boundary(fit_of_fronts(before, std::vector<FrontChange>(mesh.triangles.size()), 1), before,
                  mesh);

  // The held edges are checked as straight ones.
  TriangleMesh checked = mesh;
  std::vector<BoundaryEdge> &edges = checked.boundary_edges;
  edges.erase(std::remove_if(edges.begin(), edges.end(), is_held), edges.end());
  return keeps_its_cells(before, checked) ? std::optional(std::move(mesh)) : std::nullopt;
}
} // namespace fulmar::internal
