#pragma once

#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/functional.h>

namespace fulmar
{
/// What an output is made from.
template <int dim>
struct OutputContext
{
  FreeStream<dim> free_stream;
  /// Where forces are taken.
  BoundaryIds body;
  /// False takes the pressure of the inner state, which is not adjoint consistent.
  bool from_wall_flux = true;
  BoundaryIds outlets;
  /// Those that the user chose for outputs other than forces. It may be empty.
  BoundaryIds chosen;
  /// Users' formulas, each of which may be empty.
  std::string boundary_integrand;
  std::string volume_integrand;
  StateField<dim> exact_solution;
};
} // namespace fulmar

namespace fulmar::internal
{
/**
 * "lift", "drag" and "moment" (nose up, about the z axis), of the pressure above the free stream's;
 * "mass_flow", "entropy_error", "density_error", "boundary_integral" and "volume_integral".
 * Three dimensions add "side_force" (along -z, to the right of a pilot who faces -x with y up),
 * "rolling_moment" (right wing down) and "yawing_moment" (nose right).
 */
template <int dim>
const Registry<Functional<dim>, const OutputContext<dim> &> &functionals();

/// Whether a name is like "lift_2".
bool is_force_of_element(const std::string &name);

/// Whether a name is that of a built-in force or moment.
bool is_force(const std::string &name);
} // namespace fulmar::internal
