#include "driver/case/geometries.h"
#include "geometry/curves/message_text.h"
#include "geometry/curves/moved_curves.h"
#include "geometry/generation/half_plane_mesh.h"
#include "geometry/generation/passage_mesh.h"

namespace fulmar::internal
{
namespace
{
/// In chords: the widest passage and the narrowest gap that a first mesh is made for.
constexpr double widest_passage = 1e4;
constexpr double narrowest_gap = 1e-3;

void require_meshable(const double width, const double chord, const std::string &subject)
{
  if (width > widest_passage * chord)
    throw InputError(subject + " is " + rounded(width / chord) + " chords. Give at most " +
                     rounded(widest_passage) + ", or leave it out for the unbounded flow.");
}

void add_cascade(const std::vector<Section> &sections, const Settings::Geometry &given,
                 CaseGeometry &geometry)
{
  require_meshable(given.pitch, sections[0].chord(), "Geometry/Pitch");
  geometry.mesh = cascade_mesh(sections, given.pitch, given.first_mesh_fineness);
  geometry.boundaries.insert(geometry.boundaries.end(),
                             {{floor_id, "lower", "periodic"}, {ceiling_id, "upper", "periodic"}});
  geometry.notes.push_back("A cascade with a pitch of " + rounded(given.pitch) +
                           " and a stagger of " + rounded(given.stagger) + " degrees.");
}

/// The domain does not depend on the angle, so the mesh of one can be moved to the next.
void add_walls(const std::vector<Section> &sections, const Settings::Geometry &given,
               const Point2 &pivot, CaseGeometry &geometry)
{
  const double chord = sections[0].chord();
  const double floor = given.walls[0];
  const bool is_tunnel = given.walls.size() == 2;
  const double ceiling = is_tunnel ? given.walls[1] : INFINITY;
  double reach = 0;
  for (const Point2 &point : dense_samples(sections))
  {
    reach = std::max(reach, pivot.distance(point));
    if (std::min(point[1] - floor, ceiling - point[1]) < narrowest_gap * chord)
      throw InputError("At this angle the section reaches " + rounded(point) +
                       ", which is not clear of Geometry/Walls by " + rounded(narrowest_gap) +
                       " chords. Give the y of the ground below it, such as -0.5, or of a tunnel's "
                       "floor and ceiling, such as -2, 2.");
  }
  reach = chord * std::ceil(4.1 * reach / chord) / 4;
  geometry.notes.push_back("The section is turned about " + rounded(pivot) +
                           ", and the stream runs along the walls.");

  if (is_tunnel)
  {
    require_meshable(ceiling - floor, chord, "The height between Geometry/Walls");
    geometry.mesh =
        tunnel_mesh(sections, floor, ceiling, pivot[0], reach, given.first_mesh_fineness);
    geometry.boundaries.insert(geometry.boundaries.end(),
                               {{floor_id, "floor", "wall"}, {ceiling_id, "ceiling", "wall"}});
    return;
  }

  // Over the reach of the section and its image. The far field then costs 1e-5 of the drag.
  constexpr double unbounded_ratio = 1e5;
  const double height = std::abs(pivot[1] - floor);
  require_meshable(height, chord, "The height above Geometry/Walls");
  reach += height;
  double radius = given.far_field_radius;
  if (radius == 0)
  {
    radius = unbounded_ratio * reach / chord;
    geometry.surroundings = {Surroundings::Kind::space_above_ground, radius, height / chord};
  }
  geometry.notes.push_back("The far field is at " + rounded(radius) + " chords.");
  geometry.mesh =
      ground_mesh(sections, {pivot[0], floor}, reach, radius * chord, given.first_mesh_fineness);
  geometry.boundaries.insert(geometry.boundaries.end(), {{floor_id, "ground", "wall"},
                                                         {far_field_id, "far field", "far field"}});
}
} // namespace

void bound_sections(std::vector<Section> sections, const Settings &settings, CaseGeometry &geometry)
{
  const Settings::Geometry &given = settings.geometry;
  const bool is_cascade = given.pitch > 0;
  const Point2 pivot = make_free_stream(settings, geometry.bodies).moment_centre;
  const double degrees = is_cascade ? given.stagger : -settings.flow.alpha;
  for (std::size_t k = 0; k < sections.size(); ++k)
  {
    sections[k] = turned(sections[k], pivot, degrees * dealii::numbers::PI / 180);
    geometry.bodies[k].leading_edge = sections[k].leading_edge;
    geometry.bodies[k].trailing_edge = sections[k].trailing_edge;
  }

  if (is_cascade)
    add_cascade(sections, given, geometry);
  else
  {
    geometry.angle_offset = -settings.flow.alpha;
    add_walls(sections, given, pivot, geometry);
  }
  if (given.walls.size() != 1)
  {
    geometry.boundaries.insert(geometry.boundaries.end(),
                               {{inlet_id, "inlet", "inlet"}, {outlet_id, "outlet", "outlet"}});
    geometry.surroundings.kind = Surroundings::Kind::endless_passage;
  }
}
} // namespace fulmar::internal
