#include "boundary_names.h"

#include <boost/algorithm/string.hpp>

#include <regex>

namespace fulmar::internal
{
namespace
{
std::string list_boundaries(const std::vector<CaseBoundary> &boundaries,
                            const std::function<std::string(const CaseBoundary &)> &describe)
{
  constexpr std::size_t most_items = 40;
  std::vector<std::string> items;
  for (const CaseBoundary &boundary : boundaries)
    if (const std::string item = describe(boundary);
        !item.empty() && items.size() <= most_items &&
        std::count(items.begin(), items.end(), item) == 0)
      items.push_back(items.size() < most_items ? item : "and more");
  return boost::join(items, ", ");
}

/// An exact name goes before one in other capitals, and that before a number.
BoundaryIds find_boundary(const std::vector<CaseBoundary> &boundaries, const std::string &name)
{
  std::array<BoundaryIds, 3> matches;
  for (const CaseBoundary &boundary : boundaries)
    if (boundary.name == name)
      matches[0].insert(boundary.id);
    else if (boost::iequals(boundary.name, name))
      matches[1].insert(boundary.id);
    else if (boundary.number ? std::to_string(*boundary.number) == name
                             : name == "untagged" && boundary.name.empty())
      matches[2].insert(boundary.id);
  return !matches[0].empty() ? matches[0] : !matches[1].empty() ? matches[1] : matches[2];
}
} // namespace

std::string condition_of_usual_name(const std::string &name, const bool is_far)
{
  // The first match counts, so that "inlet_wall" is a wall.
  const std::array<std::pair<const char *, const char *>, 8> rules = {{
      {"periodic|interface", ""},
      {"symm|(^|[^a-z])sym([^a-z]|$)", "symmetry"},
      {"wall|slip", "wall"},
      {"far.?field|free.?stream|infinity|(^|[^a-z])far([^a-z]|$)", "far field"},
      {"inlet|inflow|entrance|^in$", "inlet"},
      {"outlet|outflow|exit|^out$", "outlet"},
      {"foil|wing|body|naca|flap|slat|profile|blade|cylinder|sphere|bump|ramp|wedge|floor|ceiling|"
       "ground",
       "wall"},
      // Around a body these may be a wind tunnel's walls, or the far field.
      {"upper|lower|top|bottom|main|surface|suction|pressure.?side|trailing|leading",
       is_far ? "" : "wall"},
  }};
  const std::string lower_case = boost::to_lower_copy(name.substr(0, 200));
  for (const auto &[pattern, condition] : rules)
    if (std::regex_search(lower_case, std::regex(pattern)))
      return condition;
  return "";
}

BoundaryIds find_boundaries(const std::vector<CaseBoundary> &boundaries,
                            const std::vector<std::string> &names, const std::string &parameter)
{
  BoundaryIds ids;
  for (const std::string &name : names)
  {
    const BoundaryIds found = find_boundary(boundaries, name);
    if (found.empty())
    {
      std::string message = parameter;
      message += " names '" + name + "', but the boundaries are: ";
      throw InputError(message + list_boundaries(boundaries, std::mem_fn(&CaseBoundary::label)) +
                       '.');
    }
    ids.insert(found.begin(), found.end());
  }
  return ids;
}

void assign_conditions(const std::vector<std::string> &assignments,
                       std::vector<CaseBoundary> &boundaries)
{
  for (const std::string &assignment : assignments)
  {
    const std::size_t colon = assignment.rfind(':');
    const BoundaryIds ids = find_boundaries(
        boundaries, {boost::trim_copy(assignment.substr(0, colon))}, "Boundaries/Conditions");
    for (CaseBoundary &boundary : boundaries)
      if (ids.count(boundary.id) != 0)
        boundary.condition = boost::trim_copy(assignment.substr(colon + 1));
  }

  const auto open =
      std::find_if(boundaries.begin(), boundaries.end(),
                   [](const CaseBoundary &boundary) { return boundary.condition.empty(); });
  if (open != boundaries.end())
    throw InputError("A boundary has no condition. They are: " + describe_boundaries(boundaries) +
                     ". Set Boundaries/Conditions, as in '" +
                     (!open->name.empty() ? open->name
                      : open->number      ? std::to_string(*open->number)
                                          : "untagged") +
                     ": wall'. The usual ones are wall, symmetry, far field, inlet and outlet.");
}

std::string describe_boundaries(const std::vector<CaseBoundary> &boundaries)
{
  return list_boundaries(boundaries,
                         [](const CaseBoundary &boundary)
                         {
                           return boundary.label + ": " +
                                  (boundary.condition.empty() ? "unassigned" : boundary.condition);
                         });
}
} // namespace fulmar::internal
