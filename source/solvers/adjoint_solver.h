#pragma once

#include "linearized_system.h"

namespace fulmar::internal
{
/**
 * Improves z in \f$A^T z = J'(w)\f$, until the residual is `accuracy` times the right-hand side.
 * The system must be assembled at w, without a time step. Throws ComputationError if it fails.
 */
template <int dim>
void solve_adjoint(LinearizedSystem<dim> &system, const Functional<dim> &functional,
                   const Vector &w, Vector &z, double accuracy);
} // namespace fulmar::internal
