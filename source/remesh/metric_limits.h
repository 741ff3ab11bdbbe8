#pragma once

#include <vector>

#include "editable_mesh.h"

namespace fulmar::internal::remeshing
{
/// Shrinks `metric` to the largest within both it and `bound`. False if it is within already.
bool intersect_metric(Metric &metric, const Metric &bound);

/// Keeps both axes of every metric between the round-off of its position and the domain's extent.
void limit_to_representable(const EditableMesh &mesh, double extent, std::vector<Metric> &metrics);

/// Shortens metrics along curved boundaries, so that edges turn little and thin cells stay valid.
void limit_by_curvature(const EditableMesh &mesh, std::vector<Metric> &metrics);

/**
 * Shrinks metrics until none exceeds a neighbour's, grown over the edge between them. The short
 * axis grows by `gradation` times the distance. The long axis grows by the factor 1 + `gradation`
 * times the edge's length in the metric, so that a thin layer does not shorten the next one.
 * The limits spread from the nodes `sources`.
 */
void limit_gradation(const EditableMesh &mesh, double gradation,
                     const std::vector<unsigned int> &sources, std::vector<Metric> &metrics);
} // namespace fulmar::internal::remeshing
