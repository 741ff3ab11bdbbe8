#pragma once

#include <fulmar/internal/euler_problem.h>

#include <optional>

namespace fulmar::internal
{
/**
 * The cell and boundary terms of \f$J_h = \int_\Omega g(w) + \int_\Gamma j(w, H_b)\f$. Each gives
 * its integral. With a linearisation it adds its derivative to that of its cell, too.
 */
template <int dim>
struct FunctionalWorkers
{
  struct BoundaryPart
  {
    double value = 0;

    /// The derivative by BoundaryPoint::lift.
    double by_lift = 0;
  };

  double cell(const SpaceCell<dim> &cell, double *derivative = nullptr) const;
  BoundaryPart boundary(const SpaceFace<dim> &face, double *derivative = nullptr) const;

  Discretization<dim> discretization;
  const Functional<dim> &functional;
  const Vector &w;
  double lift;
  std::optional<Linearization> linearization;
};

/// \f$J_h(w)\f$, on every rank.
template <int dim>
double evaluate_functional(const Discretization<dim> &discretization,
                           const Functional<dim> &functional, const Vector &w);

/// The part of \f$J_h(w)\f$ on each of this rank's cells.
template <int dim>
std::vector<double> functional_by_cell(const Discretization<dim> &discretization,
                                       const Functional<dim> &functional, const Vector &w);

/// The right-hand side of the adjoint problem, linearised like its matrix.
template <int dim>
Vector assemble_functional_derivative(const Discretization<dim> &discretization,
                                      const Functional<dim> &functional, const Vector &w,
                                      Linearization linearization);

/// BoundaryPoint::lift: the problem's lift, or zero where no boundary depends on it.
template <int dim>
double boundary_lift(const Discretization<dim> &discretization, const Vector &w);

/// The derivative of the residual by BoundaryPoint::lift.
template <int dim>
Vector assemble_lift_sensitivity(const Discretization<dim> &discretization, const Vector &w);
} // namespace fulmar::internal
