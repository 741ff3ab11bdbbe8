#pragma once

#include "solid_geometry.h"

namespace fulmar::internal
{
/// What a mesh file tells of its boundaries, beside their names.
struct BoundaryFacts
{
  /// Those that are each a whole closed body, or several.
  BoundaryIds whole_bodies;

  /// The tags that the file links as periodic.
  std::set<int> periodic_tags;
};

/**
 * Holds the conditions that were guessed from names against the geometry, which overrules them with
 * a warning. Boundaries/Conditions overrules both. What the file links, or names so, is periodic.
 */
template <int dim>
void check_guessed_conditions(const Settings &settings, const BoundaryFacts &facts,
                              GeometryIn<dim> &geometry);
} // namespace fulmar::internal
