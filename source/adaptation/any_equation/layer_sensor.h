#pragma once

#include <fulmar/adaptation/triangulation_adaptor.h>

#include <optional>

#include "patch_reconstruction.h"

namespace fulmar::internal
{
/**
 * For each of this rank's cells, the unit normal of a boundary layer that is far too thin for it,
 * if there is one. The cell's modes then look smooth, but the solution misses its boundary values.
 * All ranks call it.
 */
std::vector<std::optional<Vector2>> hidden_layers(const HpSpace<2> &space,
                                                  const FieldOnCell &coefficients,
                                                  const TriangulationAdaptor::Settings &settings);
} // namespace fulmar::internal
