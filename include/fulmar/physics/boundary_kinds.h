#pragma once

#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/free_stream.h>

#include <optional>

namespace fulmar
{
/// What a boundary condition is made from. The built-in ones need none of it to be set.
template <int dim>
struct BoundaryContext
{
  FreeStream<dim> free_stream;
  /// Roe's, if it is null.
  std::shared_ptr<const NumericalFlux<dim>> flux;
  /// The treatment of walls: "mirror" or "boundary value".
  std::string wall = "mirror";
  /// The state outside, which is the free stream if this is empty.
  StateField<dim> state;
  /// That of the state outside, if this is empty.
  ScalarField<dim> outlet_pressure;
  /// Set where a far field should have the vortex of the body's lift.
  std::optional<dealii::Point<dim>> vortex_centre;
  /// Whether the outlet pressure is meant to act on supersonic outflow too, by a shock.
  bool has_back_pressure = false;
};
} // namespace fulmar

namespace fulmar::internal
{
/// The context with a default in each member that is empty.
template <int dim>
BoundaryContext<dim> with_defaults(BoundaryContext<dim> context);

/// "wall", "symmetry", "far field", "inlet" and "outlet".
template <int dim>
const Registry<BoundaryCondition<dim>, const BoundaryContext<dim> &> &boundary_kinds();
} // namespace fulmar::internal
