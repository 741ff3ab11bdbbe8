#pragma once

#include "viscous_zone.h"

namespace fulmar::internal
{
/**
 * The viscosity that is not differentiated. Each part is a speed, which times a cell's size is a
 * diffusivity. Within a solve it may only rise, so that it cannot flicker.
 */
template <int dim>
class HeldViscosity
{
public:
  double speed(unsigned int cell) const;

  double jump_penalty(const SpaceFace<dim> &face) const;

  /// Gives w what it needs, and says whether anything has changed on any rank. All ranks call it.
  bool rise_to(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w,
               const ViscousZone<dim> &zone);

  /// Adds one step in some of this rank's cells.
  void rise(const std::vector<bool> &cells);

private:
  /**
   * Roe's flux hardly damps the ripples along a hypersonic shock, which then grow into a carbuncle.
   * Its cells get viscosity, and their faces that of a Lax-Friedrichs flux. About an axis, weak
   * shocks get a little of both.
   */
  bool rise_at_strong_shocks(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w);

  /**
   * The gas that has crossed a shock nearly comes to rest at a trailing edge. Where a cell's
   * polynomial turns it back, the entropy of the eddy is undetermined, and the matrix singular.
   * On the axis, the same makes a cone of dead air ahead of a blunt nose.
   */
  bool rise_at_backflow(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w,
                        const ViscousZone<dim> &zone);

  /// Empty, or by cell.
  std::vector<double> added_speeds;

  /// Empty, or by cell and ghost.
  std::vector<double> shock_speeds;

  /// Whether those have risen on any rank.
  bool has_shocks = false;
};
} // namespace fulmar::internal
