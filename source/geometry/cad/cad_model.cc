#include "cad_model.h"

#include <fulmar/base/errors.h>
#include <fulmar/geometry/domain.h>

#include <gmsh.h>

#include "geometry/blocks/block_meshes.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
namespace occ = gmsh::model::occ;

/// In the body's extents. OpenCASCADE also widens each box by 1e-7.
double cad_tolerance(const double size)
{
  return 1e-6 * size + 3e-7;
}

gmsh::vectorpair all_of_dimension(const int dimension)
{
  gmsh::vectorpair found;
  occ::getEntities(found, dimension);
  return found;
}

/// A spline's is that of its control points, which may be far too large.
dealii::BoundingBox<3> box_of(const int dimension, const int tag)
{
  Point3 lower;
  Point3 upper;
  gmsh::model::getBoundingBox(dimension, tag, lower[0], lower[1], lower[2], upper[0], upper[1],
                              upper[2]);
  return dealii::BoundingBox<3>(std::vector{lower, upper});
}

/// The common part of that, and the box of a grid of points on the face's surface.
dealii::BoundingBox<3> tight_box_of(const int face)
{
  constexpr unsigned int n = 24;
  std::vector<double> first;
  std::vector<double> last;
  gmsh::model::getParametrizationBounds(2, face, first, last);
  std::vector<double> parameters;
  for (unsigned int i = 0; i <= n; ++i)
    for (unsigned int j = 0; j <= n; ++j)
      parameters.insert(parameters.end(), {first.at(0) + (last.at(0) - first.at(0)) * i / n,
                                           first.at(1) + (last.at(1) - first.at(1)) * j / n});
  std::vector<double> x;
  gmsh::model::getValue(2, face, parameters, x);
  const dealii::BoundingBox<3> loose = box_of(2, face);
  std::vector<Point3> points(x.size() / 3);
  for (std::size_t k = 0; k < x.size(); ++k)
    points[k / 3][k % 3] = std::clamp(x[k], loose.lower_bound(k % 3), loose.upper_bound(k % 3));
  return dealii::BoundingBox<3>(points);
}

Point3 centre_of(const int face)
{
  Point3 centre;
  occ::getCenterOfMass(2, face, centre[0], centre[1], centre[2]);
  return centre;
}

/// A seam comes twice.
gmsh::vectorpair curves_of(const int face)
{
  gmsh::vectorpair curves;
  gmsh::model::getBoundary({{2, face}}, curves, false, false);
  return curves;
}

Point3 start_of(const int curve)
{
  std::vector<int> faces;
  std::vector<int> points;
  gmsh::model::getAdjacencies(1, curve, faces, points);
  if (points.empty())
    return box_of(1, curve).center();
  std::vector<double> x;
  gmsh::model::getValue(0, points[0], {}, x);
  return {x.at(0), x.at(1), x.at(2)};
}

/// Two discs that cross along a line, at angles that no seam or plane of symmetry is likely to
/// have.
void add_discs(const Point3 &centre, const Vector3 &axis, const double radius,
               gmsh::vectorpair &discs)
{
  const Vector3 turn = dealii::cross_product_3d(Point3::unit_vector(0), axis);
  for (const double angle : {0.7, 2.27})
  {
    const gmsh::vectorpair disc = {{2, occ::addDisk(0, 0, 0, radius, radius)}};
    occ::rotate(disc, 0, 0, 0, 1, 0, 0, angle);
    if (turn.norm() > 1e-12)
      occ::rotate(disc, 0, 0, 0, turn[0], turn[1], turn[2], std::atan2(turn.norm(), axis[0]));
    occ::translate(disc, centre[0], centre[1], centre[2]);
    discs.push_back(disc[0]);
  }
}

/// Removes the faces, curves and points that bound no volume.
void remove_loose_shapes()
{
  for (const int dimension : {2, 1, 0})
    occ::remove(all_of_dimension(dimension), true);
  occ::synchronize();
}
} // namespace

double largest_side(const dealii::BoundingBox<3> &box)
{
  return std::max({box.side_length(0), box.side_length(1), box.side_length(2)});
}

std::vector<int> gmsh_entities(const int dimension)
{
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dimension);
  std::vector<int> tags;
  for (const auto &entity : entities)
    tags.push_back(entity.second);
  return tags;
}

std::string cad_face_name(const int face)
{
  return "face " + std::to_string(face) + " near " + rounded(centre_of(face));
}

CadModel::CadModel(const CadFile &file, const CadOptions &options) : span_axis(options.span_axis)
{
  import(file);
  require_closed();
  survey();
  radius = options.radius(body);
  cut_from_box();
  for (const int face : gmsh_entities(2))
    faces[face] = {face, boundary_of(face)};
  cut_through_poles();
}

void CadModel::import(const CadFile &file)
{
  if (!file.unit.empty())
    gmsh::option::setString("Geometry.OCCTargetUnit", file.unit);
  gmsh::vectorpair shapes;
  occ::importShapes(file.path, shapes, true, file.format);
  occ::synchronize();
  if (gmsh_entities(2).empty())
    throw InputError("OpenCASCADE finds no solid in it. It may be damaged or cut short. Export the "
                     "body as a solid");
  size = largest_side(box_of(-1, -1));

  // Loose faces, as IGES has them, are sewn into solids.
  if (gmsh_entities(3).empty())
  {
    constexpr double widest_gap = 1e-4;
    occ::healShapes(shapes, {}, widest_gap * size, false, false, false, true, true);
    occ::synchronize();
  }
}

bool CadModel::is_point(const int curve) const
{
  double length = 0;
  occ::getMass(1, curve, length);
  return length < cad_tolerance(size);
}

void CadModel::require_closed() const
{
  std::map<int, std::vector<int>> users;
  for (const int face : gmsh_entities(2))
    for (const auto &curve : curves_of(face))
      users[std::abs(curve.second)].push_back(face);
  for (const auto &[curve, own] : users)
    if (own.size() == 1 && !is_point(curve))
      throw InputError("the shell is open: " + cad_face_name(own[0]) + " has no neighbour at " +
                       rounded(start_of(curve)) +
                       ". Close the gap, and export the body as a solid");
  if (gmsh_entities(3).empty())
    throw InputError("its faces enclose no solid. Export the body as a solid");
}

void CadModel::survey()
{
  const std::vector<int> tags = gmsh_entities(2);
  n_faces = tags.size();
  body = tight_box_of(tags[0]);
  for (const int face : tags)
    body.merge_with(tight_box_of(face));
  size = largest_side(body);
  const double slack = 0.02 * size;
  for (const int face : tags)
  {
    const dealii::BoundingBox<3> box = tight_box_of(face);
    if (lies_at(box, span_axis, 0) && body.lower_bound(span_axis) > -slack)
      side = 1;
    else if (lies_at(box, span_axis, 0) && body.upper_bound(span_axis) < slack)
      side = -1;
    if (lies_at(box, 0, box.center()[0]) && box.center()[0] > body.upper_bound(0) - slack)
      bases.emplace_back(2, face);
  }
  if (side == 0)
    return;
  auto &[lower, upper] = body.get_boundary_points();
  upper[span_axis] = std::max(upper[span_axis], -lower[span_axis]);
  lower[span_axis] = -upper[span_axis];
  size = largest_side(body);
}

void CadModel::cut_from_box()
{
  gmsh::vectorpair wakes;
  if (!bases.empty())
    occ::extrude(bases, 2 * radius * size, 0, 0, wakes);
  const gmsh::vectorpair solids = all_of_dimension(3);

  Point3 lower = body.center() - radius * size * Vector3({1, 1, 1});
  Vector3 sides = 2 * radius * size * Vector3({1, 1, 1});
  if (side != 0)
  {
    sides[span_axis] /= 2;
    lower[span_axis] = side > 0 ? 0 : -sides[span_axis];
  }
  const int box = occ::addBox(lower[0], lower[1], lower[2], sides[0], sides[1], sides[2]);
  gmsh::vectorpair spaces;
  std::vector<gmsh::vectorpair> origins;
  occ::cut({{3, box}}, solids, spaces, origins);

  // Any other space is a cavity in the body.
  const auto volume = [](const std::pair<int, int> &space)
  {
    double mass = 0;
    occ::getMass(3, space.second, mass);
    return mass;
  };
  std::sort(spaces.begin(), spaces.end(),
            [&](const auto &a, const auto &b) { return volume(a) < volume(b); });
  if (spaces.empty() || volume(spaces.back()) < sides[0] * sides[1] * sides[2] / 2)
    throw InputError("OpenCASCADE cannot cut it from the space about it. Its faces may cross or "
                     "point inward. Repair the solid");
  spaces.pop_back();
  occ::remove(spaces, true);
  remove_loose_shapes();
}

/// Gmsh fails or circles on a face that closes about a pole or an apex, and not on its quarters.
void CadModel::cut_through_poles()
{
  // Each with the direction to the middle of its face.
  std::vector<std::pair<Point3, Vector3>> poles;
  for (const auto &entry : faces)
    for (const auto &curve : curves_of(entry.first))
      if (is_point(std::abs(curve.second)))
      {
        const Point3 pole = start_of(std::abs(curve.second));
        poles.emplace_back(pole, centre_of(entry.first) - pole);
      }

  gmsh::vectorpair discs;
  while (!poles.empty())
  {
    auto [pole, axis] = poles.back();
    for (const auto &other : poles)
      if (const Vector3 line = other.first - pole;
          line.norm() > axis.norm() && angle_between(line, poles.back().second) < 0.9)
        axis = line;
    axis /= axis.norm();
    add_discs(pole, axis, 4 * radius * size, discs);
    const auto is_on_axis = [&, &pole = pole, &axis = axis](const auto &other)
    { return !(dealii::cross_product_3d(other.first - pole, axis).norm() > cad_tolerance(size)); };
    poles.erase(std::remove_if(poles.begin(), poles.end(), is_on_axis), poles.end());
  }
  if (discs.empty())
    return;

  gmsh::vectorpair whole;
  for (const auto &entry : faces)
    whole.emplace_back(2, entry.first);
  whole.push_back(all_of_dimension(3).at(0));
  gmsh::vectorpair all;
  std::vector<gmsh::vectorpair> pieces;
  occ::fragment(whole, discs, all, pieces);
  const std::map<int, BoundaryFace> uncut = std::exchange(faces, {});
  for (std::size_t k = 0; k < uncut.size(); ++k)
    for (const auto &piece : pieces.at(k))
      faces[piece.second] = uncut.at(whole[k].second);
  remove_loose_shapes();
}

bool CadModel::lies_at(const dealii::BoundingBox<3> &box, const unsigned int axis,
                       const double value) const
{
  return box.lower_bound(axis) > value - cad_tolerance(size) &&
         box.upper_bound(axis) < value + cad_tolerance(size);
}

dealii::types::boundary_id CadModel::boundary_of(const int face) const
{
  const dealii::BoundingBox<3> box = tight_box_of(face);
  if (side != 0 && lies_at(box, span_axis, 0))
    return side_id;
  if (std::max(box.side_length(1), box.side_length(2)) > (1 + radius) / 2 * size)
    return far_field_id;
  return !bases.empty() && box.upper_bound(0) > body.upper_bound(0) + size / 2 ? wake_id : wall_id;
}
} // namespace fulmar::internal
