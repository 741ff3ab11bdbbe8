#pragma once

#include <fulmar/internal/euler_problem.h>

namespace fulmar::internal
{
/// The cell's extent along the rise of the pressure. It is zero unless a shock compresses it.
template <int dim>
double shocked_width(const Gas<dim> &gas, const SpaceCell<dim> &cell, const double *coefficients);

/// A cell that is compressed by a shock from supersonic to subsonic flow.
struct SonicShock
{
  /// The cell's extent along the rise of the pressure.
  double width;

  /**
   * Half of the fall A of the wave speed u - c across the shock. With a diffusivity e, its profile
   * is about tanh(A x / 2 e).
   */
  double strength;
};

/// For each of this rank's cells. All ranks call it.
template <int dim>
std::vector<std::optional<SonicShock>>
find_sonic_shocks(const Gas<dim> &gas, const HpSpace<dim> &space, const Vector &w);
} // namespace fulmar::internal
