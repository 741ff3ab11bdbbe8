#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/driver/solid_geometry.h>
#include <fulmar/io/result.h>
#include <fulmar/physics/duct_conditions.h>
#include <fulmar/physics/truncated_domain.h>

namespace fulmar::internal
{
template <int dim>
struct CaseOutput
{
  std::shared_ptr<const Functional<dim>> functional;

  /// A force or a moment, for which FlowCase::far_field_error() holds.
  bool is_force = false;

  /// False where the equations leave it open, so that it can have no bar.
  bool is_unique = true;

  /// Whether the domain's symmetry makes it zero.
  bool vanishes = false;

  bool needs_adjoint() const { return is_unique && !vanishes; }
};

/// The objects that settings describe.
template <int dim>
struct FlowCase
{
  GeometryIn<dim> geometry;
  double chord = 1;
  FreeStream<dim> free_stream;
  EulerProblem<dim> problem;
  StateField<dim> initial_state;

  /// "lift", "drag", "moment", and those asked for.
  std::map<std::string, CaseOutput<dim>> outputs;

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
template <int dim>
FlowCase<dim> make_flow_case(const Settings &settings, GeometryIn<dim> geometry);

/// The same for settings that describe a plane domain.
FlowCase<2> make_flow_case(const Settings &settings);

/// The settings with targets that a mesh can be adapted to. The drag stands in for the others.
template <int dim>
Settings with_usable_targets(Settings settings, const FlowCase<dim> &flow_case);
} // namespace fulmar::internal
