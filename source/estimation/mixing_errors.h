#pragma once

#include <fulmar/assemblers/euler_problem.h>

namespace fulmar::internal
{
/**
 * A slip line, or a jet that enters through rough boundary data, is mixed by cells that are too
 * wide for it. The lost flux of momentum, \f$\rho\,\delta v^2\f$, is quadratic in the state's
 * error, so no linearised estimate sees it. This gives its size, weighted with z, on each of this
 * rank's cells. It is zero everywhere in a flow that has neither. All ranks call it.
 */
template <int dim>
std::vector<double> mixing_errors(const Discretization<dim> &discretization, const Vector &w,
                                  const Vector &z, bool has_slip_lines);
} // namespace fulmar::internal
