#pragma once

#include "surface_fit.h"

namespace fulmar::internal
{
/// The corners of a closed outline whose first point may be none. The last is the first, a lap on.
std::vector<std::size_t> loop_corners(const Outline &outline);

/// The section through a closed outline with a round tail or a wide base. Its chord spans it in x.
FittedSection fit_bluff_section(const Outline &outline, const std::vector<std::size_t> &corners,
                                unsigned int penalised_order);
} // namespace fulmar::internal
