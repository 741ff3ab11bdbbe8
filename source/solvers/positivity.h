#pragma once

#include <fulmar/internal/euler_problem.h>

namespace fulmar::internal
{
/**
 * For each cell, a fraction of a step, at most 1, by which neither density nor pressure falls by
 * more than the share `largest_fall` at any quadrature point.
 */
template <int dim>
std::vector<double> safe_step_fractions(const Discretization<dim> &discretization, const Vector &w,
                                        const Vector &step, double largest_fall);

/**
 * Scales each cell's state toward its mean until density and pressure keep a fair share of their
 * means at all quadrature points. A cell whose mean is not physical gets `fallback`.
 */
template <int dim>
void make_physical(const Discretization<dim> &discretization, Vector &w,
                   const State<dim> &fallback);
} // namespace fulmar::internal
