#pragma once

#include <fulmar/internal/euler_problem.h>

// Cells that are too wide for a shear layer or a shock smear it. The flux that is lost there is
// quadratic in the state's error, so no linearised estimate sees it. These functions give a number
// for each of this rank's cells, and all ranks call them.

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

/// The same for a shock: the dissipation d of the faces adds \f$d \cdot [z]\f$, as a viscosity
/// would.
template <int dim>
std::vector<double> shock_smearing_errors(const Discretization<dim> &discretization,
                                          const Vector &w, const Vector &z);

/// The root mean square of the shear jump over each cell's faces, in sound speeds.
template <int dim>
std::vector<double> shear_jumps(const Discretization<dim> &discretization, const Vector &w);
} // namespace fulmar::internal
