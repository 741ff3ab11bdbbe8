#pragma once

#include <fulmar/assemblers/euler_problem.h>
#include <fulmar/driver/settings.h>
#include <fulmar/geometry/triangle_mesh.h>

namespace fulmar::internal
{
/// The objects that settings describe.
struct FlowCase
{
  TriangleMesh first_mesh;
  FreeStream<2> free_stream;
  EulerProblem<2> problem;

  /// "lift", "drag" and "moment".
  std::map<std::string, std::shared_ptr<const Functional<2>>> outputs;

  /// A bound on the change of an output between this domain and the one asked for, given the lift.
  std::function<double(const std::string &, double)> domain_error;

  /// Lines for the user, on what was read and what is solved.
  std::vector<std::string> notes;
};

/// Throws InputError.
FlowCase make_flow_case(const Settings &settings);
} // namespace fulmar::internal
