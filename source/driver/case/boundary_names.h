#pragma once

#include <fulmar/driver/case_geometry.h>

#include <map>

namespace fulmar::internal
{
/// What a boundary of this name is in most meshes, or nothing. `is_far` says that it is around a
/// body.
std::string condition_of_usual_name(const std::string &name, bool is_far);

bool has_periodic_name(const std::string &name);

/// The boundaries that a parameter lists by name or number. Throws InputError.
BoundaryIds find_boundaries(const std::vector<CaseBoundary> &boundaries,
                            const std::vector<std::string> &names, const std::string &parameter);

/// Those that Boundaries/Conditions names. Throws InputError if it gives one two conditions.
std::map<dealii::types::boundary_id, std::string>
assigned_conditions(const std::vector<std::string> &assignments,
                    const std::vector<CaseBoundary> &boundaries);

/// Applies Boundaries/Conditions. Throws InputError unless every boundary then has a condition.
void assign_conditions(const std::vector<std::string> &assignments,
                       std::vector<CaseBoundary> &boundaries);

BoundaryIds with_conditions(const std::vector<CaseBoundary> &boundaries,
                            const std::set<std::string> &conditions);

/// Whether some condition is not a built-in one.
bool has_plugin_conditions(const std::vector<CaseBoundary> &boundaries);

/// Each boundary with its condition, on one line.
std::string describe_boundaries(const std::vector<CaseBoundary> &boundaries);
} // namespace fulmar::internal
