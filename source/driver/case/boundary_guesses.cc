#include "boundary_guesses.h"

#include <boost/algorithm/string.hpp>

#include <regex>

#include "boundary_names.h"
#include "geometries.h"
#include "geometry_samples.h"

namespace fulmar::internal
{
namespace
{
/// Whether a boundary lies in planes that are parallel or at right angles, as mirrors must be.
template <int dim>
bool is_flat(const std::vector<FacePoint<dim>> &samples)
{
  // Coordinates of five digits turn a short edge by this much.
  constexpr double slack = 2e-3;
  const auto is_square = [&](const FacePoint<dim> &sample)
  {
    const double cosine = std::abs(sample.normal * samples[0].normal);
    return cosine < slack || 1 - cosine * cosine < slack * slack;
  };
  return std::all_of(samples.begin(), samples.end(), is_square);
}

/// Why the geometry makes a boundary a wall, whatever its name suggests. Empty where it does not.
template <int dim>
std::string reason_for_wall(const CaseBoundary &boundary, const BoundaryFacts &facts,
                            const GeometryIn<dim> &geometry)
{
  const auto body = std::find_if(geometry.bodies.begin(), geometry.bodies.end(),
                                 [&](const Body &candidate)
                                 { return candidate.boundaries.count(boundary.id) != 0; });
  const bool is_on_body = body != geometry.bodies.end();
  const bool is_whole_body = facts.whole_bodies.count(boundary.id) != 0;
  if (boundary.condition == "symmetry")
    return is_on_body || is_whole_body                          ? "it lies on a closed body"
           : is_flat(boundary_samples(geometry, {boundary.id})) ? ""
                                                                : "it is not flat";

  // A round hole that is called just "inlet" is a source, as in a radial diffuser.
  static const std::regex plain_opening(R"((in|out)(let|flow)?[\W_0-9]*|exit|entrance)");
  const bool is_opening =
      !(is_on_body && body->has_sharp_trailing_edge) &&
      std::regex_match(boost::to_lower_copy(boundary.name.substr(0, 200)), plain_opening);
  return is_whole_body && !is_opening && !boundary.condition.empty() && boundary.condition != "wall"
             ? "it is a closed body"
             : "";
}
} // namespace

template <int dim>
void check_guessed_conditions(const Settings &settings, const BoundaryFacts &facts,
                              GeometryIn<dim> &geometry)
{
  const auto assigned = assigned_conditions(settings.boundaries.conditions, geometry.boundaries);
  for (CaseBoundary &boundary : geometry.boundaries)
  {
    const bool is_assigned = assigned.count(boundary.id) != 0;
    const bool is_linked = boundary.number && facts.periodic_tags.count(*boundary.number) != 0;
    if (is_linked || has_periodic_name(boundary.name))
    {
      if (!is_assigned && (boundary.condition.empty() || boundary.name.empty()))
      {
        boundary.condition = "periodic";
        continue;
      }
      // Meshers also link the planes of an extrusion, or a duct's two ends, just to match their
      // cells.
      if (const std::string &condition =
              is_assigned ? assigned.at(boundary.id) : boundary.condition;
          is_assigned ? condition != "periodic" : condition == "wall" || condition == "far field")
        add_warning(geometry, "The boundary " + boundary.label + " is periodic by " +
                                  (is_linked ? "the mesh file" : "its name") +
                                  ", but has the condition '" + condition +
                                  "'. The result is not that of a periodic flow, unless "
                                  "Boundaries/Conditions makes it periodic.");
    }
    if (is_assigned)
      continue;
    if (const std::string reason = reason_for_wall<dim>(boundary, facts, geometry); !reason.empty())
      add_warning(geometry, "The name of the boundary " + boundary.label + " suggests '" +
                                std::exchange(boundary.condition, "wall") + "', but " + reason +
                                ", so it is a wall. Boundaries/Conditions can say otherwise.");
  }
}

template void check_guessed_conditions<2>(const Settings &, const BoundaryFacts &, GeometryIn<2> &);
template void check_guessed_conditions<3>(const Settings &, const BoundaryFacts &, GeometryIn<3> &);
} // namespace fulmar::internal
