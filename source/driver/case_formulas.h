#pragma once

#include <fulmar/driver/case_geometry.h>
#include <fulmar/physics/duct_conditions.h>

namespace fulmar::internal
{
/// The user's formulas for the flow, or what stands in for them.
struct CaseFormulas
{
  /// Throws InputError for a formula that is broken, or not physical where it is used.
  CaseFormulas(const Settings &settings, const FreeStream<2> &free_stream,
               const CaseGeometry &geometry);

  /// May be empty.
  StateField<2> exact_solution;

  StateField<2> initial_state;
  StateField<2> boundary_state;
  ScalarField<2> outlet_pressure;
};

/// Throws InputError if an output is not a finite number in a state.
void check_output(const std::string &name, const Functional<2> &output, const Gas<2> &gas,
                  const StateField<2> &state, const CaseGeometry &geometry);
} // namespace fulmar::internal
