#include "driver/case/geometries.h"
#include "geometry/curves/message_text.h"
#include "geometry/generation/half_plane_mesh.h"

namespace fulmar::internal
{
CaseGeometry body_geometry(const Settings &settings)
{
  // In the body's sizes. The far field then costs about 1e-8 of the drag.
  constexpr double unbounded_radius = 1e4;

  const BodyOfRevolution body = load_body(settings.geometry.body);
  CaseGeometry result;
  result.title = body.title;
  add_notes(result, body.summary, body.warnings);
  result.bodies = {{{wall_id}, body.nose(), {body.tail()[0], 0}, false}};
  result.boundaries = {{wall_id, "body", "wall"},
                       {far_field_id, "far field", "far field"},
                       {axis_id, "axis", "symmetry"}};
  if (body.has_base())
  {
    result.boundaries.push_back({wake_id, "wake", "wall"});
    const std::string assumed = "The flat base of radius " + rounded(body.tail()[1], 4) +
                                " is taken to bear the free stream's pressure, and the wake to be "
                                "a solid cylinder. ";
    if (settings.flow.mach > 1)
      result.notes.push_back(assumed + "The drag has no base drag in it.");
    else
      add_warning(result, assumed + "In a subsonic stream the true wake acts on the whole body, "
                                    "and the bars leave that out.");
  }

  double radius = settings.geometry.far_field_radius;
  if (radius == 0)
  {
    radius = unbounded_radius;
    result.surroundings = {Surroundings::Kind::space_about_axis, radius};
  }
  result.notes.push_back("The far field is at " + rounded(radius) + " times the body's size.");
  result.mesh = meridian_mesh(body, radius * body.size, settings.geometry.first_mesh_fineness);
  return result;
}
} // namespace fulmar::internal
