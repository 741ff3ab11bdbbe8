#pragma once

#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/flow_integral.h>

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

/// It may also name the local flow and the normal. Its derivatives are differences of fourth order.
template <int dim>
typename FlowIntegral<dim>::Formula integrand_expression(const std::string &parameter,
                                                         const std::string &text,
                                                         const FreeStream<dim> &free_stream);
} // namespace fulmar::internal
