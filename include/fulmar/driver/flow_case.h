#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/driver/case_geometry.h>
#include <fulmar/io/result.h>
#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/truncated_domain.h>

namespace fulmar::internal
{
struct CaseOutput
{
  std::shared_ptr<const Functional<2>> functional;

  /// A force or a moment, for which FlowCase::far_field_error() holds.
  bool is_force = false;

  /// False where the equations leave it open, so that it can have no bar.
  bool is_unique = true;
};

/// The objects that settings describe.
struct FlowCase
{
  CaseGeometry geometry;
  double chord = 1;
  FreeStream<2> free_stream;
  EulerProblem<2> problem;
  StateField<2> initial_state;

  /// "lift", "drag", "moment", and those asked for.
  std::map<std::string, CaseOutput> outputs;

  /// The walls of surface.csv, element by element.
  std::vector<BoundaryIds> surfaces;

  /// Set where a finite domain stands in for the unbounded flow.
  std::optional<TruncatedDomain> truncation;

  /// Lines for the user, on what was read and what is solved.
  std::vector<std::string> notes;

  /// How far the far field may have moved one of a level's forces.
  double far_field_error(const LevelResult &level) const;

  /// How far round-off may move a coefficient, which is a small difference of pressures.
  double round_off_error() const { return 2e-14 / free_stream.dynamic_pressure(); }
};

/// Throws InputError.
FlowCase make_flow_case(const Settings &settings);

/// The settings with the targets that can have a bar. The drag stands in for the others.
Settings with_unique_targets(Settings settings, const FlowCase &flow_case);
} // namespace fulmar::internal
