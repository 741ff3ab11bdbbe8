#pragma once

#include "facets.h"

namespace fulmar::internal
{
/**
 * Marks the ridges and corners of a closed surface: where facets of different `parts` meet, and
 * where the surface or a ridge is not smooth. Throws InputError as FacetLinks does.
 */
void mark_features(const std::vector<int> &parts, std::vector<Facet> &facets);

/**
 * Makes cubics of marked facets of degree 1, through the same vertices. Their normals there are
 * those of a quadric that is fitted between the ridges, and is exact for planes and spheres.
 */
void recover_smooth_surface(std::vector<Facet> &facets);
} // namespace fulmar::internal
