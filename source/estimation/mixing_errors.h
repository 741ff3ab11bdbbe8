#pragma once

#include <fulmar/internal/euler_problem.h>

// Cells that are too wide for a shear layer mix it. The lost flux of momentum, rho dv^2, is
// quadratic in the state's error, so no linearised estimate sees it. Both functions weight it with
// z on each of this rank's cells. All ranks call them.

namespace fulmar::internal
{
/// Its size, for a jet that enters through rough boundary data. It is zero where there is none.
template <int dim>
std::vector<double> jet_errors(const Discretization<dim> &discretization, const Vector &w,
                               const Vector &z);

/**
 * Its signed part in \f$J(w) - J_h(w_h)\f$, for the slip line behind a shock. The total enthalpy is
 * uniform there, so only the momentum along the stream counts: a face that damps a shear jump at a
 * speed lambda adds \f$-z_t\,\rho\,\lambda\,[v]^2 / |v|\f$.
 */
template <int dim>
std::vector<double> slip_line_errors(const Discretization<dim> &discretization, const Vector &w,
                                     const Vector &z);
} // namespace fulmar::internal
