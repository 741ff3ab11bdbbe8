#include "triangulate.h"

#include <fulmar/base/errors.h>

#include <gmsh.h>

#include <algorithm>
#include <map>

#include "gmsh_session.h"

namespace fulmar::internal
{
namespace
{
/// Every option that bears on the mesh is set, since the caller may have changed it.
void choose_gmsh_mesher(GmshSession &session)
{
  // The frontal mesher leaves slivers where sizes grow as fast as they do here.
  constexpr double delaunay = 5;
  const std::vector<std::pair<std::string, double>> options = {
      {"Geometry.AutoCoherence", 0},  {"Geometry.ScalingFactor", 1},
      {"Geometry.Tolerance", 1e-12},  {"Mesh.Algorithm", delaunay},
      {"Mesh.ElementOrder", 1},       {"Mesh.FlexibleTransfinite", 0},
      {"Mesh.MaxNumThreads1D", 1},    {"Mesh.MaxNumThreads2D", 1},
      {"Mesh.MeshOnlyVisible", 0},    {"Mesh.MeshSizeExtendFromBoundary", 0},
      {"Mesh.MeshSizeFactor", 1},     {"Mesh.MeshSizeFromCurvature", 0},
      {"Mesh.MeshSizeFromPoints", 0}, {"Mesh.MeshSizeMax", 1e22},
      {"Mesh.MeshSizeMin", 0},        {"Mesh.RandomFactor", 1e-11},
      {"Mesh.RandomSeed", 1},         {"Mesh.RecombineAll", 0},
      {"Mesh.Smoothing", 3},          {"Mesh.SubdivisionAlgorithm", 0}};
  for (const auto &[name, value] : options)
    session.set_option(name, value);
}

/// Adds points and lines with the tags that follow `n_tags`, and returns their loop.
int add_gmsh_loop(const Polygon &polygon, const int n_tags)
{
  const int n = polygon.size();
  for (int i = 0; i < n; ++i)
    gmsh::model::geo::addPoint(polygon[i][0], polygon[i][1], 0, 0, n_tags + 1 + i);
  std::vector<int> lines;
  for (int i = 0; i < n; ++i)
  {
    lines.push_back(gmsh::model::geo::addLine(n_tags + 1 + i, n_tags + 1 + (i + 1) % n));
    gmsh::model::geo::mesh::setTransfiniteCurve(lines.back(), 2);
  }
  return gmsh::model::geo::addCurveLoop(lines);
}

/**
 * The mesh as one row of numbers: the count of vertices, x and y of each, and the three vertices of
 * each triangle. The polygons' vertices come first, and are Gmsh's points 1 to `n_points`.
 */
std::vector<double> read_gmsh_surface(const int surface, const int n_points)
{
  std::vector<double> numbers(1);
  std::map<std::size_t, unsigned int> vertex_of_node;
  const auto add_nodes = [&](const int dimension, const int tag)
  {
    std::vector<std::size_t> nodes;
    std::vector<double> coordinates;
    std::vector<double> parameters;
    gmsh::model::mesh::getNodes(nodes, coordinates, parameters, dimension, tag, false, false);
    if (dimension == 0 && nodes.size() != 1)
      throw ComputationError("Gmsh lost a boundary vertex of the first mesh.");
    for (std::size_t i = 0; i < nodes.size(); ++i)
    {
      vertex_of_node.emplace(nodes[i], vertex_of_node.size());
      numbers.insert(numbers.end(), {coordinates[3 * i], coordinates[3 * i + 1]});
    }
  };
  for (int point = 1; point <= n_points; ++point)
    add_nodes(0, point);
  add_nodes(2, surface);
  numbers[0] = vertex_of_node.size();

  constexpr int linear_triangle = 2;
  std::vector<std::size_t> elements;
  std::vector<std::size_t> corners;
  gmsh::model::mesh::getElementsByType(linear_triangle, elements, corners, surface);
  for (const std::size_t corner : corners)
  {
    const auto found = vertex_of_node.find(corner);
    if (found == vertex_of_node.end())
      throw ComputationError("Gmsh split a boundary edge of the first mesh.");
    numbers.push_back(found->second);
  }
  return numbers;
}

/// Meshes the region, and returns the numbers of read_gmsh_surface().
std::vector<double> mesh_with_gmsh(GmshSession &session, const std::vector<Polygon> &holes,
                                   const Polygon &outer,
                                   const std::function<double(const Point2 &)> &edge_length)
{
  choose_gmsh_mesher(session);
  int n_points = 0;
  const auto add_loop = [&](const Polygon &polygon)
  {
    const int loop = add_gmsh_loop(polygon, n_points);
    n_points += polygon.size();
    return loop;
  };
  std::vector<int> loops(holes.size() + 1);
  std::transform(holes.begin(), holes.end(), loops.begin() + 1, add_loop);
  loops[0] = add_loop(outer);
  const int surface = gmsh::model::geo::addPlaneSurface(loops);
  gmsh::model::geo::synchronize();
  // The arguments after y depend on Gmsh's version.
  gmsh::model::mesh::setSizeCallback([&](int, int, double x, double y, auto...)
                                     { return edge_length(Point2(x, y)); });
  gmsh::model::mesh::generate(2);
  gmsh::model::mesh::removeSizeCallback();
  return read_gmsh_surface(surface, n_points);
}

PolygonMesh polygon_mesh_of(const std::vector<double> &numbers)
{
  PolygonMesh mesh;
  mesh.vertices.resize(static_cast<std::size_t>(numbers[0]));
  auto next = numbers.begin() + 1;
  for (Point2 &vertex : mesh.vertices)
    for (unsigned int d = 0; d < 2; ++d)
      vertex[d] = *next++;
  mesh.triangles.resize((numbers.end() - next) / 3);
  for (auto &triangle : mesh.triangles)
    for (unsigned int &vertex : triangle)
      vertex = static_cast<unsigned int>(*next++);
  return mesh;
}
} // namespace

PolygonMesh triangulate(const std::vector<Polygon> &holes, const Polygon &outer,
                        const std::function<double(const Point2 &)> &edge_length)
{
  PolygonMesh mesh = polygon_mesh_of(with_own_gmsh(
      [&](GmshSession &session) { return mesh_with_gmsh(session, holes, outer, edge_length); }));

  double area = 0;
  for (auto &[a, b, c] : mesh.triangles)
  {
    const double cell_area = signed_area({mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
    if (cell_area < 0)
      std::swap(b, c);
    area += std::abs(cell_area);
  }
  double expected_area = std::abs(signed_area(outer));
  std::size_t n_sides = outer.size();
  for (const Polygon &hole : holes)
  {
    expected_area -= std::abs(signed_area(hole));
    n_sides += hole.size();
  }
  const std::size_t n_expected = 2 * (mesh.vertices.size() + holes.size() - 1) - n_sides;
  if (mesh.triangles.size() != n_expected || std::abs(area - expected_area) > 1e-11 * area)
    throw ComputationError("Gmsh could not fill the region around the section with a first mesh.");
  return mesh;
}
} // namespace fulmar::internal
