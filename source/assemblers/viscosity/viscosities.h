#pragma once

#include <fulmar/assemblers/shock_capturing.h>

namespace fulmar::internal
{
/**
 * A diffusivity of each cell's own size and shape, times a smooth function of the mean of the
 * ShockSensor on it. That is exactly zero where the flow is resolved. A
 * pressure_barrier() adds to it, and both are differentiated in full. Its profiles are a
 * ViscousZone.
 */
template <int dim>
std::shared_ptr<const ShockCapturing<dim>> residual_viscosity();

/**
 * Feistauer and Kučera's \f$h_K G_K \int_K \nabla w : \nabla\varphi + \{G\} \int [w] \cdot
 * [\varphi]\f$, whose switch G turns on as \f$\int_{\partial K} [\rho]^2 / (h_K |K|^{3/4})\f$
 * grows. It is off until ShockCapturing::held() sets the switches.
 */
template <int dim>
std::shared_ptr<const ShockCapturing<dim>> jump_viscosity();
} // namespace fulmar::internal
