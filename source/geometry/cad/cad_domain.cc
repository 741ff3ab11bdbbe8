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
constexpr double plane_tolerance = 1e-6;

constexpr unsigned int most_cad_seconds = 900;

double largest_side(const dealii::BoundingBox<3> &box)
{
  return std::max({box.side_length(0), box.side_length(1), box.side_length(2)});
}

/// Works in the child process. All that it finds goes back as numbers.
class SolidMesher
{
public:
  SolidMesher(GmshSession &session, const CadFile &file, const CadOptions &options)
      : session(session), options(options)
  {
    import(file);
    survey();
    cut_from_box();
  }

  /// The facts, the nodes, the tetrahedra, and then each facet's id, tag, corners and points.
  std::vector<double> mesh()
  {
    const CadFaces faces = mesh_faces(radius * size);
    gmsh::model::mesh::generate(3);
    constexpr int gmsh_tetrahedron = 4;
    std::vector<std::size_t> cells;
    std::vector<std::size_t> corners;
    gmsh::model::mesh::getElementsByType(gmsh_tetrahedron, cells, corners);
    if (cells.empty())
      throw InputError("Gmsh cannot fill the space about it. " + suspect(faces) +
                       " may cross another. Repair or remove that face");

    const CadFaces meshed;
    std::vector<double> numbers = {radius,
                                   double(n_faces),
                                   double(side != 0),
                                   double(!bases.empty()),
                                   0,
                                   double(meshed.nodes.size()),
                                   double(cells.size())};
    std::map<std::size_t, double> index_of;
    for (const auto &[tag, point] : meshed.nodes)
    {
      index_of.emplace(tag, index_of.size());
      numbers.insert(numbers.end(), {point[0], point[1], point[2]});
    }
    for (const std::size_t corner : corners)
      numbers.push_back(index_of.at(corner));

    CadBending bending(meshed);
    const auto &lattice = BernsteinBasis<2>::of_degree(max_bend_degree);
    for (const auto &[face, triangles] : meshed.triangles)
    {
      const double id = boundary_of(meshed.box(face));
      for (const auto &[a, b, c] : triangles)
      {
        numbers.insert(numbers.end(),
                       {id, double(face), index_of.at(a), index_of.at(b), index_of.at(c)});
        const BentTriangle bent = bending.bent(face, {{a, b, c}});
        for (unsigned int k = 0; k < lattice.size(); ++k)
        {
          const Point3 point = bent.map(lattice.lattice_point(k));
          numbers.insert(numbers.end(), {point[0], point[1], point[2]});
        }
      }
    }
    numbers[4] = bending.volume_error();
    return numbers;
  }

private:
  static gmsh::vectorpair entities(const int dimension)
  {
    gmsh::model::occ::synchronize();
    gmsh::vectorpair found;
    gmsh::model::getEntities(found, dimension);
    return found;
  }

  /// Loose faces, as IGES has them, are sewn into solids.
  void import(const CadFile &file)
  {
    if (!file.unit.empty())
      gmsh::option::setString("Geometry.OCCTargetUnit", file.unit);
    gmsh::vectorpair shapes;
    gmsh::model::occ::importShapes(file.path, shapes, true, file.format);
    if (entities(2).empty())
      throw InputError("OpenCASCADE finds no solid in it. It may be damaged or cut short. Export "
                       "the body as a solid");
    Point3 lower;
    Point3 upper;
    gmsh::model::getBoundingBox(-1, -1, lower[0], lower[1], lower[2], upper[0], upper[1], upper[2]);
    size = largest_side(dealii::BoundingBox<3>(std::pair(lower, upper)));
    if (entities(3).empty())
      gmsh::model::occ::healShapes(shapes, {}, plane_tolerance * size, false, false, false, true,
                                   true);
  }

  CadFaces mesh_faces(const double largest) const
  {
    gmsh::model::mesh::clear();
    session.set_option("Mesh.MeshSizeFromCurvature", facets_per_circle);
    session.set_option("Mesh.MeshSizeMin", least_facet * size);
    session.set_option("Mesh.MeshSizeMax", largest);
    gmsh::model::mesh::setSizeCallback(
        [&](int, int, double x, double y, double z, auto... given)
        {
          const double distance = body ? body->center().distance({x, y, z}) - size / 2 : 0;
          return std::min({largest_wall_facet * size + std::max(distance, 0.), HUGE_VAL, given...});
        });
    gmsh::model::mesh::generate(2);
    return {};
  }

  /// A surface mesh gives tight boxes, which OpenCASCADE's are not.
  void survey()
  {
    entities(2);
    const CadFaces faces = mesh_faces(size);
    faces.require_closed();
    if (entities(3).empty())
      throw InputError("its faces enclose no solid. Export the body as a solid");
    n_faces = faces.triangles.size();
    body = faces.box();
    size = largest_side(*body);
    const unsigned int span = options.span_axis;
    for (const auto &face : faces.triangles)
    {
      const dealii::BoundingBox<3> box = faces.box(face.first);
      if (lies_at(box, span, 0) && body->lower_bound(span) > -plane_tolerance * size)
        side = 1;
      else if (lies_at(box, span, 0) && body->upper_bound(span) < plane_tolerance * size)
        side = -1;
      if (lies_at(box, 0, body->upper_bound(0)))
        bases.emplace_back(2, face.first);
    }
    if (side != 0)
    {
      auto &[lower, upper] = body->get_boundary_points();
      upper[span] = std::max(upper[span], -lower[span]);
      lower[span] = -upper[span];
      size = largest_side(*body);
    }
    radius = options.radius(*body);
  }

  void cut_from_box()
  {
    gmsh::model::mesh::clear();
    gmsh::vectorpair wakes;
    if (!bases.empty())
      gmsh::model::occ::extrude(bases, 2 * radius * size, 0, 0, wakes);
    const gmsh::vectorpair solids = entities(3);

    Point3 lower = body->center() - radius * size * Vector3({1, 1, 1});
    Vector3 sides = 2 * radius * size * Vector3({1, 1, 1});
    if (side != 0)
    {
      sides[options.span_axis] /= 2;
      lower[options.span_axis] = side > 0 ? 0 : -sides[options.span_axis];
    }
    const int box =
        gmsh::model::occ::addBox(lower[0], lower[1], lower[2], sides[0], sides[1], sides[2]);
    gmsh::vectorpair spaces;
    std::vector<gmsh::vectorpair> origins;
    gmsh::model::occ::cut({{3, box}}, solids, spaces, origins);

    // Any other space is a cavity in the body.
    const auto volume = [](const std::pair<int, int> &space)
    {
      double mass = 0;
      gmsh::model::occ::getMass(3, space.second, mass);
      return mass;
    };
    std::sort(spaces.begin(), spaces.end(),
              [&](const auto &a, const auto &b) { return volume(a) < volume(b); });
    if (spaces.empty() || volume(spaces.back()) < sides[0] * sides[1] * sides[2] / 2)
      throw InputError("OpenCASCADE cannot cut it from the space about it. Its faces may cross or "
                       "point inward. Repair the solid");
    spaces.pop_back();
    gmsh::model::occ::remove(spaces, true);
    for (const int dimension : {2, 1, 0})
      gmsh::model::occ::remove(entities(dimension), true);
    entities(3);
  }

  bool lies_at(const dealii::BoundingBox<3> &box, const unsigned int axis, const double value) const
  {
    return box.lower_bound(axis) > value - plane_tolerance * size &&
           box.upper_bound(axis) < value + plane_tolerance * size;
  }

  dealii::types::boundary_id boundary_of(const dealii::BoundingBox<3> &face) const
  {
    if (side != 0 && lies_at(face, options.span_axis, 0))
      return side_id;
    if (std::max(face.side_length(1), face.side_length(2)) > (1 + radius) / 2 * size)
      return far_field_id;
    return !bases.empty() && face.upper_bound(0) > body->upper_bound(0) + size / 2 ? wake_id
                                                                                   : wall_id;
  }

  /// The face with the most slender triangle.
  static std::string suspect(const CadFaces &faces)
  {
    std::pair<double, int> worst(HUGE_VAL, 0);
    for (const auto &[face, triangles] : faces.triangles)
      for (const auto &[a, b, c] : triangles)
      {
        const Vector3 first = faces.nodes.at(b) - faces.nodes.at(a);
        const Vector3 second = faces.nodes.at(c) - faces.nodes.at(a);
        worst = std::min(worst, {dealii::cross_product_3d(first, second).norm() /
                                     (first.norm_square() + second.norm_square()),
                                 face});
      }
    return "Its " + faces.name(worst.second);
  }

  GmshSession &session;
  const CadOptions &options;

  /// With its mirror image.
  std::optional<dealii::BoundingBox<3>> body;

  double size = 1;
  double radius = 0;
  unsigned int n_faces = 0;

  /// The sign of a half model's span coordinate, and otherwise zero.
  int side = 0;

  gmsh::vectorpair bases;
};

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
  domain.radius = *next++;
  domain.n_faces = whole();
  domain.is_half_model = whole() != 0;
  domain.has_base = whole() != 0;
  domain.volume_error = *next++;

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
                                 { return SolidMesher(session, file, options).mesh(); },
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
