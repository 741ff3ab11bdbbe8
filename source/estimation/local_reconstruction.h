#pragma once

#include "solvers/linearized_system.h"

namespace fulmar::internal
{
/**
 * The state that solves each cell's own nonlinear problem, with its neighbours held at w.
 * The system is that of the enriched space, assembled at w.
 */
template <int dim>
Vector reconstruct_state_locally(const LinearizedSystem<dim> &system, const Vector &w);

/// The change of an adjoint that removes its residual in each cell, with the neighbours held.
template <int dim>
Vector solve_local_adjoint_problems(const LinearizedSystem<dim> &system,
                                    const Vector &adjoint_residual);
} // namespace fulmar::internal
