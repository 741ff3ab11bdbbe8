#include "boundary_names.h"

#include <fulmar/physics/boundary_kinds.h>

#include <boost/algorithm/string.hpp>

#include <map>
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

std::map<dealii::types::boundary_id, std::string>
assigned_conditions(const std::vector<std::string> &assignments,
                    const std::vector<CaseBoundary> &boundaries)
{
  std::map<dealii::types::boundary_id, std::string> conditions;
  for (const std::string &assignment : assignments)
  {
    const std::size_t colon = assignment.rfind(':');
    const std::string condition = boost::trim_copy(assignment.substr(colon + 1));
    for (const auto id : find_boundaries(
             boundaries, {boost::trim_copy(assignment.substr(0, colon))}, "Boundaries/Conditions"))
      if (conditions.try_emplace(id, condition).first->second != condition)
        throw InputError("Boundaries/Conditions has '" + assignment +
                         "' for a boundary that it has made '" + conditions[id] + "'. Keep one.");
  }
  return conditions;
}

bool has_periodic_name(const std::string &name)
{
  static const std::regex periodic("periodic|cyclic|(^|[^a-z])per[^a-z]?[0-9]", std::regex::icase);
  return std::regex_search(name.substr(0, 200), periodic);
}

std::string condition_of_usual_name(const std::string &name, const bool is_far)
{
  // The first match counts, so that "inlet_wall" is a wall.
  const std::array<std::pair<const char *, const char *>, 8> rules = {{
      {"periodic|cyclic|interface", ""},
      {"symm|(^|[^a-z])(sym|axis)([^a-z]|$)", "symmetry"},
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
  const auto conditions = assigned_conditions(assignments, boundaries);
  for (CaseBoundary &boundary : boundaries)
    if (const auto found = conditions.find(boundary.id); found != conditions.end())
      boundary.condition = found->second;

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

BoundaryIds with_conditions(const std::vector<CaseBoundary> &boundaries,
                            const std::set<std::string> &conditions)
{
  BoundaryIds ids;
  for (const CaseBoundary &boundary : boundaries)
    if (conditions.count(boundary.condition) != 0)
      ids.insert(boundary.id);
  return ids;
}

bool has_plugin_conditions(const std::vector<CaseBoundary> &boundaries)
{
  return std::any_of(boundaries.begin(), boundaries.end(),
                     [](const CaseBoundary &boundary) {
                       return !boundary_kinds<2>().has(boundary.condition) &&
                              boundary.condition != "periodic";
                     });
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
