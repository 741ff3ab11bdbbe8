#pragma once

#include <fulmar/internal/euler_problem.h>
#include <fulmar/io/result.h>
#include <fulmar/physics/duct_conditions.h>

#include "physics/truncated_domain.h"
#include "solid_geometry.h"

namespace fulmar::internal
{
template <int dim>
struct CaseOutput
{
  std::shared_ptr<const Functional<dim>> functional;

  /// A force or a moment, for which FlowCase::far_field_error() holds.
  bool is_force = false;

  /// Why it can have no bar. Empty where it can.
  std::string doubt{};

  /// Whether the domain's symmetry makes it zero.
  bool vanishes = false;

  /// Its usual size, where it is no coefficient.
  double scale = 1;

  bool needs_adjoint() const { return doubt.empty() && !vanishes; }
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

  /// What inlets and far fields are given, and what outlets are.
  StateField<dim> boundary_state;
  ScalarField<dim> outlet_pressure;

  /// Whether that state is the free stream.
  bool has_uniform_stream = true;

  /// Whether the user gave that pressure.
  bool has_back_pressure = false;

  /// False where walls or planes of symmetry fix the direction of the stream past a body.
  bool has_free_angle = true;

  /// The free stream is then the sonic state of the reservoir's gas.
  bool is_nozzle = false;

  /// Whether the outlets let out the mass of the free stream, as in a cascade or a tunnel.
  bool holds_upstream_state = false;

  BoundaryIds force_boundaries;

  /// "lift", "drag", "moment", and those asked for.
  std::map<std::string, CaseOutput<dim>> outputs;

  /// The walls of surface.csv, element by element.
  std::vector<BoundaryIds> surfaces;

  /// Set where a finite domain stands in for the unbounded flow.
  std::optional<TruncatedDomain> truncation;

  /// Lines for the user, on what was read and what is solved.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  /// Why the flow is not the one that was meant, so that no output can have a bar. It may be empty.
  std::string doubt;

  /// In a supersonic stream the body holds its shocks in place, and profiles gain nothing.
  bool has_free_shocks() const { return is_nozzle || free_stream.mach < 1; }

  bool has_tetrahedra() const
  {
    if constexpr (dim == 3)
      return geometry.tetrahedra != nullptr;
    return false;
  }

  /// How many copies of the domain make up the whole flow.
  unsigned int n_images() const
  {
    if constexpr (dim == 3)
      return geometry.n_images;
    return 1;
  }

  /// Whether a solid of finite span lies in the stream.
  bool is_compact() const
  {
    if constexpr (dim == 3)
      return geometry.solid_size > 0;
    return false;
  }

  bool is_wing() const
  {
    if constexpr (dim == 3)
      return geometry.is_wing;
    return false;
  }

  BoundaryIds body_boundaries() const
  {
    BoundaryIds ids;
    for (const Body &body : geometry.bodies)
      ids.insert(body.boundaries.begin(), body.boundaries.end());
    return ids;
  }

  /// On tetrahedra a resolved profile would cost far more unknowns than its error is worth.
  bool has_profiles() const { return has_free_shocks() && !has_tetrahedra(); }

  /// Whether a boundary is a wall or a plane of symmetry.
  bool is_solid(const dealii::types::boundary_id id) const
  {
    const auto found = problem.boundaries.find(id);
    return found != problem.boundaries.end() && found->second->is_solid();
  }

  /// The largest size of a weighted target, over that of a coefficient.
  double target_scale(const Settings &settings) const;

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

bool is_target(const std::string &output, const Settings &settings);

/// What a target's bar is multiplied by, before it is held against the tolerance.
double weight_of(const std::string &target, const Settings &settings);

/// The settings with targets that a mesh can be adapted to. The drag stands in for the others.
template <int dim>
Settings with_usable_targets(Settings settings, const FlowCase<dim> &flow_case);
} // namespace fulmar::internal
