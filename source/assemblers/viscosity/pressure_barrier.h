#pragma once

#include <fulmar/internal/euler_problem.h>

namespace fulmar::internal
{
/**
 * A measure that is zero until the pressure at one of a cell's points falls far below that of the
 * cell's mean state, and unbounded as it falls to zero. As a viscosity it flattens the cell before
 * a polynomial's undershoot can make the state unphysical. Its derivative by the coefficients is
 * added to `derivative`, if that is given.
 */
template <int dim>
double pressure_barrier(const Gas<dim> &gas, const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                        const double *coefficients, double *derivative = nullptr);
} // namespace fulmar::internal
