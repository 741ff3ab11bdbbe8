#pragma once

#include <fulmar/physics/gas.h>

#include <deal.II/base/point.h>

namespace fulmar
{
/// The undisturbed flow, with unit density and sound speed, and the body's reference values.
template <int dim>
struct FreeStream
{
  Gas<dim> gas;
  double mach = 0.5;

  /// From the x axis toward the axis of lift, in radians.
  double angle = 0;

  double reference_length = 1;
  dealii::Point<dim> moment_centre;

  /// Not used in a plane flow. Zero stands for the square of the reference length.
  double reference_area = 0;

  /// Whether y is the distance from the x axis, about which integrals are then taken.
  bool is_axisymmetric = false;

  /// The axis of lift at zero angle: 1 for y, or in three dimensions 2 for z.
  unsigned int up = 1;

  Direction<dim> drag_direction() const
  {
    Direction<dim> direction;
    direction[0] = std::cos(angle);
    direction[up] = std::sin(angle);
    return direction;
  }

  Direction<dim> lift_direction() const
  {
    Direction<dim> direction;
    direction[0] = -std::sin(angle);
    direction[up] = std::cos(angle);
    return direction;
  }

  double pressure() const { return 1 / gas.gamma; }

  double dynamic_pressure() const { return mach * mach / 2; }

  /// What a force is divided by to give its coefficient. In a plane flow it is per unit span.
  double reference_force() const
  {
    const double area = reference_area > 0 ? reference_area : reference_length * reference_length;
    return dynamic_pressure() * (dim == 2 && !is_axisymmetric ? reference_length : area);
  }

  State<dim> state() const { return gas.state(1, mach * drag_direction(), pressure()); }

  double pressure_coefficient(const double p) const
  {
    return (p - pressure()) / dynamic_pressure();
  }
};
} // namespace fulmar
