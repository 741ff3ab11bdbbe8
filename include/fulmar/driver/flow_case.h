#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/driver/settings.h>
#include <fulmar/geometry/triangle_mesh.h>
#include <fulmar/io/result.h>
#include <fulmar/physics/truncated_domain.h>

namespace fulmar::internal
{
/// The objects that settings describe.
struct FlowCase
{
  TriangleMesh first_mesh;
  double chord = 1;
  FreeStream<2> free_stream;
  EulerProblem<2> problem;

  /// "lift", "drag" and "moment".
  std::map<std::string, std::shared_ptr<const Functional<2>>> outputs;

  /// Set where a finite domain stands in for the unbounded flow.
  std::optional<TruncatedDomain> truncation;

  /// Lines for the user, on what was read and what is solved.
  std::vector<std::string> notes;

  /// How far the far field may have moved one of a level's coefficients.
  double far_field_error(const LevelResult &level) const;

  /// How far round-off may move a coefficient, which is a small difference of pressures.
  double round_off_error() const { return 2e-14 / free_stream.dynamic_pressure(); }
};

/// Throws InputError.
FlowCase make_flow_case(const Settings &settings);
} // namespace fulmar::internal
