#pragma once

#include <fulmar/internal/flow_integral.h>
#include <fulmar/physics/duct_conditions.h>

namespace fulmar::internal
{
// Users' formulas may name the coordinates and the constants gamma, mach_inf, p_inf and alpha.
// Each function throws InputError, which names the parameter.

template <int dim>
ScalarField<dim> scalar_expression(const std::string &parameter, const std::string &text,
                                   const FreeStream<dim> &free_stream);

/// Density, velocity and pressure, between semicolons.
template <int dim>
StateField<dim> state_expression(const std::string &parameter, const std::string &text,
                                 const FreeStream<dim> &free_stream);

/// That of the formulas, between semicolons, of one of those two.
template <int dim>
RoughnessTest<dim> field_roughness(const std::string &parameter, const std::string &text,
                                   const FreeStream<dim> &free_stream);

/**
 * The integral of a formula that may also name the local flow, and on boundaries the normal.
 * Without boundaries it is over the volume. Its derivatives are differences of fourth order.
 */
template <int dim>
std::shared_ptr<const FlowIntegral<dim>>
integral_expression(const std::string &parameter, const std::string &text,
                    const FreeStream<dim> &free_stream, const BoundaryIds &boundaries);
} // namespace fulmar::internal
