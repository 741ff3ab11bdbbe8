#pragma once

#include <fulmar/physics/numerical_flux.h>

#include <deal.II/base/point.h>

namespace fulmar
{
/// A point of the boundary, with its normal.
template <int dim>
struct BoundaryPoint
{
  dealii::Point<dim> position;

  /// Of unit length, out of the fluid.
  Direction<dim> normal;

  /// The body's lift coefficient, which a far field may depend on.
  double lift = 0;
  /// BoundaryCondition::is_solid() of its boundary. Only functionals are told.
  bool is_solid = false;
};

/// The flux out of the fluid through a boundary, given the state inside.
template <int dim>
class BoundaryCondition
{
public:
  virtual ~BoundaryCondition() = default;

  virtual State<dim> flux(const State<dim> &w, const BoundaryPoint<dim> &point) const = 0;

  virtual StateMatrix<dim> linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                                     Linearization linearization) const = 0;

  /// Whether no fluid passes, so that the flux is a pressure alone.
  virtual bool is_solid() const { return false; }

  /// The derivative of the flux by BoundaryPoint::lift.
  virtual State<dim> lift_derivative(const State<dim> & /*w*/,
                                     const BoundaryPoint<dim> & /*point*/) const
  {
    return {};
  }
};
} // namespace fulmar
