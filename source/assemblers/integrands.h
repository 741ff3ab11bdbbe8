#pragma once

#include <fulmar/internal/euler_problem.h>

#include <optional>

namespace fulmar::internal
{
/// A functional's integrand at a quadrature point, with its derivatives through the flux too.
template <int dim>
struct PointIntegrand
{
  double value = 0;
  State<dim> by_state{};

  /// By BoundaryPoint::lift, which a far field may depend on.
  double by_lift = 0;
};

// Where a user's formula is rough, each of these gives the values at the quadrature points of the
// polynomial that has the integrand's moments, from a CompositeRule.

/// At a boundary face's quadrature points. It has derivatives only with a linearisation.
template <int dim>
std::vector<PointIntegrand<dim>>
boundary_integrands(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
                    const Functional<dim> &functional, const Vector &w, double lift,
                    std::optional<Linearization> linearization = std::nullopt);

/// At a cell's quadrature points.
template <int dim>
std::vector<PointIntegrand<dim>>
volume_integrands(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                  const Functional<dim> &functional, const Vector &w);
} // namespace fulmar::internal
