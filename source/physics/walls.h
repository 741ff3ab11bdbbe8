#pragma once

#include <fulmar/physics/boundary_condition.h>

namespace fulmar::internal
{
template <int dim>
using WallRegistry = Registry<BoundaryCondition<dim>, const Gas<dim> &,
                              const std::shared_ptr<const NumericalFlux<dim>> &>;

/**
 * The slip walls. "boundary value" takes the pressure of the state less its normal momentum.
 * "mirror" takes the numerical flux against the state with its normal momentum reversed.
 */
template <int dim>
const WallRegistry<dim> &walls();
} // namespace fulmar::internal
