#pragma once

#include <fulmar/physics/functional.h>

// What leaves a nozzle or a cascade. Each is taken from the outlets' own fluxes and from the
// entropy, which flows out, so each is adjoint consistent.

namespace fulmar::internal
{
/// The momentum along x that leaves, with the pressure above an ambient one.
std::shared_ptr<const Functional<2>> thrust(const BoundaryIds &outlets, double ambient_pressure);

/// One less the mass-averaged total pressure over that of a state with the same total enthalpy.
std::shared_ptr<const Functional<2>>
total_pressure_loss(const BoundaryIds &outlets, const Gas<2> &gas, const State<2> &upstream);

/// The outlets of a cascade, whose fluxes are those of the uniform flow far behind it.
struct MixedOutFlow
{
  /// Of that flow from the x axis, in degrees.
  std::shared_ptr<const Functional<2>> angle() const;

  /// \f$(p_{01} - p_{02}) / (p_{01} - p_1)\f$, from the free stream to that flow.
  std::shared_ptr<const Functional<2>> loss_coefficient() const;

  BoundaryIds outlets;

  /// The integral of their normal, which is as long as the pitch.
  Direction<2> area;

  FreeStream<2> free_stream;
};
} // namespace fulmar::internal
