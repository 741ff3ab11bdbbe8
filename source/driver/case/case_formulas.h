#pragma once

#include <fulmar/internal/roughness_test.h>
#include <fulmar/physics/duct_conditions.h>

#include "solid_geometry.h"

namespace fulmar::internal
{
/// The user's formulas for the flow, or what stands in for them.
template <int dim>
struct CaseFormulas
{
  /// Throws InputError for a formula that is broken, or not physical where it is used.
  CaseFormulas(const Settings &settings, const FreeStream<dim> &free_stream,
               const GeometryIn<dim> &geometry);

  /// May be empty.
  StateField<dim> exact_solution;

  StateField<dim> initial_state;
  StateField<dim> boundary_state;
  ScalarField<dim> outlet_pressure;

  /// Of those two. Empty where they are uniform.
  RoughnessTest<dim> state_roughness;
  RoughnessTest<dim> pressure_roughness;
};

/// Throws InputError if an output is not a finite number in a state.
template <int dim>
void check_output(const std::string &name, const Functional<dim> &output, const Gas<dim> &gas,
                  const StateField<dim> &state, const GeometryIn<dim> &geometry);
} // namespace fulmar::internal
