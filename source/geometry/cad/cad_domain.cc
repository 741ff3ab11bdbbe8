#include "cad_domain.h"

#include <fulmar/base/errors.h>

#include <gmsh.h>

#include "cad_faces.h"
#include "geometry/curves/message_text.h"
#include "geometry/generation/gmsh_session.h"
#include "geometry/tetrahedra/tetrahedral_file.h"

namespace fulmar::internal
{
namespace
{
/// Facets of degree 6 over this share of a circle are right to about 1e-8 of its radius.
constexpr double facets_per_circle = 12;

// In the body's extents.
constexpr double largest_wall_facet = 0.3;
constexpr double least_facet = 1e-3;

constexpr unsigned int most_cad_seconds = 900;

/// The corners of the tetrahedra.
std::vector<std::size_t> fill_with_gmsh(GmshSession &session, const CadModel &model)
{
  session.set_option("Mesh.MeshSizeFromCurvature", facets_per_circle);
  session.set_option("Mesh.MeshSizeMin", least_facet * model.size);
  session.set_option("Mesh.MeshSizeMax", model.radius * model.size);
  // Later versions of Gmsh also pass the size that they would take.
  gmsh::model::mesh::setSizeCallback(
      [&](int, int, double x, double y, double z, auto... own)
      {
        const double distance = model.body.center().distance({x, y, z}) - model.size / 2;
        return std::min({largest_wall_facet * model.size + std::max(distance, 0.), own...});
      });
  gmsh::model::mesh::generate(2);
  const CadFaces faces(model);
  gmsh::model::mesh::generate(3);

  constexpr int gmsh_tetrahedron = 4;
  std::vector<std::size_t> all;
  for (const int volume : gmsh_entities(3))
  {
    std::vector<std::size_t> cells;
    std::vector<std::size_t> corners;
    gmsh::model::mesh::getElementsByType(gmsh_tetrahedron, cells, corners, volume);
    if (cells.empty())
      throw InputError("Gmsh cannot fill the space about it. Its " +
                       cad_face_name(faces.suspect()) +
                       " may cross another. Repair or remove that face");
    all.insert(all.end(), corners.begin(), corners.end());
  }
  return all;
}

/// The facts, the nodes, the tetrahedra, and then each facet's id, part, corners and points.
std::vector<double> mesh_as_numbers(GmshSession &session, const CadModel &model)
{
  const std::vector<std::size_t> corners = fill_with_gmsh(session, model);
  const CadFaces faces(model);
  std::vector<double> numbers = {0,
                                 model.radius,
                                 double(model.n_faces),
                                 double(model.side != 0),
                                 double(!model.bases.empty()),
                                 double(faces.nodes.size()),
                                 corners.size() / 4.};
  std::map<std::size_t, double> index_of;
  for (const auto &[tag, point] : faces.nodes)
  {
    index_of.emplace(tag, index_of.size());
    numbers.insert(numbers.end(), {point[0], point[1], point[2]});
  }
  for (const std::size_t corner : corners)
    numbers.push_back(index_of.at(corner));

  CadBending bending(faces);
  const auto &lattice = BernsteinBasis<2>::of_degree(max_bend_degree);
  for (const auto &[face, triangles] : faces.triangles)
    for (const auto &[a, b, c] : triangles)
    {
      const auto [part, id] = model.faces.at(face);
      numbers.insert(numbers.end(),
                     {double(id), double(part), index_of.at(a), index_of.at(b), index_of.at(c)});
      const BentTriangle bent = bending.bent(face, {{a, b, c}}, id == wall_id);
      for (unsigned int k = 0; k < lattice.size(); ++k)
      {
        const Point3 point = bent.map(lattice.lattice_point(k));
        numbers.insert(numbers.end(), {point[0], point[1], point[2]});
      }
    }
  numbers[0] = bending.volume_error();
  return numbers;
}

CadDomain domain_of(const std::vector<double> &numbers, const CadFile &source)
{
  auto next = numbers.begin();
  const auto whole = [&] { return static_cast<unsigned int>(*next++); };
  const auto point = [&]
  {
    next += 3;
    return Point3(next[-3], next[-2], next[-1]);
  };
  CadDomain domain;
  domain.volume_error = *next++;
  domain.radius = *next++;
  domain.n_faces = whole();
  domain.is_half_model = whole() != 0;
  domain.has_base = whole() != 0;

  MeshFile file;
  file.file_name = source.path + ", in its first mesh";
  file.dimension = 3;
  file.nodes.resize(whole());
  file.cells.resize(whole());
  std::generate(file.nodes.begin(), file.nodes.end(), point);
  for (MeshElement &cell : file.cells)
    cell = {ElementShape::tetrahedron, 1, 0, 0, 0, {whole(), whole(), whole(), whole()}};

  std::map<int, dealii::types::boundary_id> ids;
  std::vector<Point3> wall_points;
  while (next != numbers.end())
  {
    const unsigned int id = whole();
    MeshElement &face = file.faces.emplace_back(
        MeshElement{ElementShape::triangle, max_bend_degree, int(whole()), 0, 0, {}});
    ids[face.tag] = id;
    const std::array corners = {whole(), whole(), whole()};
    for (unsigned int k = 0; k < BernsteinBasis<2>::of_degree(max_bend_degree).size(); ++k)
    {
      face.nodes.push_back(file.nodes.size());
      file.nodes.push_back(point());
      if (id == wall_id)
        wall_points.push_back(file.nodes.back());
    }
    std::tie(face.nodes[0], face.nodes[max_bend_degree], face.nodes.back()) =
        std::tie(corners[0], corners[1], corners[2]);
  }
  if (wall_points.empty())
    throw InputError(source.path + ": nothing of the solid is left in the flow. Repair it.");
  domain.body = dealii::BoundingBox<3>(wall_points);
  ids.emplace(0, wall_id);
  domain.mesh = recover_tetrahedra(file, ids, source.checksum).mesh;
  return domain;
}
} // namespace

CadDomain mesh_around_solid(const CadFile &file, const CadOptions &options)
{
  std::vector<double> numbers;
  try
  {
    numbers = with_isolated_gmsh([&](GmshSession &session)
                                 { return mesh_as_numbers(session, CadModel(file, options)); },
                                 most_cad_seconds);
  }
  catch (const ComputationError &error)
  {
    const std::string cause = error.what();
    throw InputError(file.path + ": " +
                     (cause.back() != '.'
                          ? cause
                          : "OpenCASCADE or Gmsh has crashed on it, or needs more than " +
                                std::to_string(most_cad_seconds) + " s. Repair or simplify it") +
                     '.');
  }
  return domain_of(numbers, file);
}
} // namespace fulmar::internal
