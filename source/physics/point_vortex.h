#pragma once

#include <fulmar/physics/free_stream.h>

#include "far_field.h"

namespace fulmar::internal
{
/**
 * The far field of a lifting section in subsonic flow: the free stream plus a compressible vortex
 * at `centre`, which adds the clockwise speed
 * \f[ U \frac{c_L c \beta}{4 \pi r (1 - M^2 \sin^2(t - \alpha))}, \quad \beta^2 = 1 - M^2, \f]
 * at the free stream's entropy and total enthalpy. In three dimensions it is a line along z, for
 * an extruded section whose reference area is its span times c.
 */
template <int dim>
FarField<dim> point_vortex_far_field(const FreeStream<dim> &free_stream,
                                     const dealii::Point<dim> &centre);
} // namespace fulmar::internal
