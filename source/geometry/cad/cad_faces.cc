#include "cad_faces.h"

#include <fulmar/base/errors.h>

#include <gmsh.h>

#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
constexpr int gmsh_line = 1;
constexpr int gmsh_triangle = 2;

std::vector<int> entities_of(const int dimension)
{
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dimension);
  std::vector<int> tags;
  for (const auto &entity : entities)
    tags.push_back(entity.second);
  return tags;
}

std::vector<std::size_t> element_nodes(const int type, const int entity)
{
  std::vector<std::size_t> elements;
  std::vector<std::size_t> nodes;
  gmsh::model::mesh::getElementsByType(type, elements, nodes, entity);
  return nodes;
}

/// A point for which OpenCASCADE finds no foot near it stays where it is.
Projection projection_onto(const int dimension, const int tag, const double reach)
{
  return [=](const Point3 &point)
  {
    std::vector<double> foot;
    std::vector<double> parameters;
    gmsh::model::getClosestPoint(dimension, tag, {point[0], point[1], point[2]}, foot, parameters);
    const Point3 found = foot.size() == 3 ? Point3(foot[0], foot[1], foot[2]) : point;
    return found.distance(point) < reach ? found : point;
  };
}

bool is_plane_face(const int face)
{
  std::string type;
  gmsh::model::getType(2, face, type);
  return type == "Plane";
}
} // namespace

CadFaces::CadFaces()
{
  std::vector<std::size_t> tags;
  std::vector<double> x;
  std::vector<double> parameters;
  gmsh::model::mesh::getNodes(tags, x, parameters, -1, -1, false, false);
  for (std::size_t k = 0; k < tags.size(); ++k)
    nodes[tags[k]] = {x[3 * k], x[3 * k + 1], x[3 * k + 2]};
  for (const int face : entities_of(2))
  {
    const std::vector<std::size_t> corners = element_nodes(gmsh_triangle, face);
    std::vector<Triangle> &own = triangles[face];
    for (std::size_t k = 0; k + 2 < corners.size(); k += 3)
      own.push_back({{corners[k], corners[k + 1], corners[k + 2]}});
    if (own.empty())
      throw InputError("Gmsh cannot mesh " + name(face) + ". Repair or remove that face");
  }
}

std::string CadFaces::name(const int face) const
{
  Point3 centre;
  gmsh::model::occ::getCenterOfMass(2, face, centre[0], centre[1], centre[2]);
  return "face " + std::to_string(face) + " near " + rounded(centre);
}

dealii::BoundingBox<3> CadFaces::box(const int face) const
{
  std::vector<Point3> points;
  for (const Triangle &triangle : triangles.at(face))
    for (const std::size_t node : triangle)
      points.push_back(nodes.at(node));
  return dealii::BoundingBox<3>(points);
}

dealii::BoundingBox<3> CadFaces::box() const
{
  dealii::BoundingBox<3> all = box(triangles.begin()->first);
  for (const auto &face : triangles)
    all.merge_with(box(face.first));
  return all;
}

void CadFaces::require_closed() const
{
  std::map<std::pair<std::size_t, std::size_t>, std::vector<int>> users;
  for (const auto &[face, own] : triangles)
    for (const Triangle &triangle : own)
      for (unsigned int i = 0; i < 3; ++i)
        users[std::minmax(triangle[i], triangle[(i + 1) % 3])].push_back(face);
  for (const auto &[edge, own] : users)
    if (own.size() == 1)
      throw InputError("the shell is open: " + name(own[0]) + " has no neighbour at " +
                       rounded(nodes.at(edge.first)) +
                       ". Close the gap, and export the body as a solid");
}

CadBending::CadBending(const CadFaces &faces) : faces(faces)
{
  for (const int curve : entities_of(1))
  {
    const std::vector<std::size_t> ends = element_nodes(gmsh_line, curve);
    for (std::size_t k = 0; k + 1 < ends.size(); k += 2)
      curves[std::minmax(ends[k], ends[k + 1])] = curve;
  }
}

BentTriangle CadBending::bent(const int face, const CadFaces::Triangle &corners)
{
  const bool is_plane = is_plane_face(face);
  BentTriangle triangle;
  double size = 0;
  for (unsigned int i = 0; i < 3; ++i)
  {
    triangle.vertices[i] = faces.nodes.at(corners[i]);
    const Edge edge = std::minmax(corners[i], corners[(i + 1) % 3]);
    const Point3 &from = faces.nodes.at(edge.first);
    const Point3 &to = faces.nodes.at(edge.second);
    const double length = from.distance(to);
    size = std::max(size, length);
    const auto [known, is_new] = edges.try_emplace(edge);
    if (const auto curve = curves.find(edge); is_new && curve != curves.end())
      known->second =
          fit_edge(from, to, max_bend_degree, projection_onto(1, curve->second, length));
    else if (is_new && !is_plane)
      known->second = fit_edge(from, to, max_bend_degree, projection_onto(2, face, length));
    triangle.edges[i] = edge.first == corners[i] ? known->second : reversed_edge(known->second);
  }
  if (is_plane)
    return triangle;

  const Projection project = projection_onto(2, face, size);
  triangle.fit_inside(max_bend_degree, project);
  // An interpolant errs most between its outer nodes.
  const Point3 sample = triangle.map({0.08, 0.26});
  const auto &[a, b, c] = triangle.vertices;
  error += sample.distance(project(sample)) * dealii::cross_product_3d(b - a, c - a).norm() / 2;
  return triangle;
}
} // namespace fulmar::internal
