#pragma once

#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/free_stream.h>

#include <optional>

namespace fulmar
{
/// What a boundary condition is made from.
template <int dim>
struct BoundaryContext
{
  FreeStream<dim> free_stream;
  std::shared_ptr<const NumericalFlux<dim>> flux;
  /// The treatment of walls: "mirror" or "boundary value".
  std::string wall = "mirror";
  /// The state outside, which is the free stream unless the user gave one.
  StateField<dim> state;
  ScalarField<dim> outlet_pressure;
  /// Set where a far field should have the vortex of the body's lift.
  std::optional<dealii::Point<dim>> vortex_centre;
};
} // namespace fulmar

namespace fulmar::internal
{
/// "wall", "symmetry", "far field", "inlet" and "outlet".
template <int dim>
const Registry<BoundaryCondition<dim>, const BoundaryContext<dim> &> &boundary_kinds();
} // namespace fulmar::internal
