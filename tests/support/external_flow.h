#pragma once

#include <fulmar/geometry/domain.h>
#include <fulmar/internal/euler_problem.h>
#include <fulmar/physics/outputs.h>

#include "physics/point_vortex.h"
#include "physics/walls.h"

namespace fulmar::tests
{
/// The flow round a body whose boundary is wall_id.
struct ExternalFlow
{
  double mach = 0.5;
  double alpha_degrees = 2;
  std::string flux = "roe";
  std::string wall = "mirror";
  bool has_vortex = true;

  FreeStream<2> free_stream() const
  {
    FreeStream<2> stream;
    stream.mach = mach;
    stream.angle = alpha_degrees * dealii::numbers::PI / 180;
    stream.moment_centre = {0.25, 0};
    return stream;
  }

  std::shared_ptr<const Functional<2>> output(const std::string &name) const
  {
    OutputContext<2> definition;
    definition.free_stream = free_stream();
    definition.body = {internal::wall_id};
    definition.outlets = {internal::far_field_id};
    definition.boundary_integrand = "cp * x + u * v * ny";
    definition.volume_integrand = "rho * u^2 + y * p";
    definition.exact_solution = [w = free_stream().state()](const auto & /*x*/) { return w; };
    return internal::functionals<2>().create(name, definition);
  }

  internal::EulerProblem<2> problem() const
  {
    using namespace internal;
    const FreeStream<2> stream = free_stream();
    EulerProblem<2> result;
    result.gas = stream.gas;
    result.flux = numerical_fluxes<2>().create(flux, result.gas);
    result.boundaries[wall_id] = walls<2>().create(wall, result.gas, result.flux);
    result.boundaries[far_field_id] = std::make_shared<FarField<2>>(
        has_vortex ? point_vortex_far_field(stream, stream.moment_centre)
                   : FarField<2>(result.gas, stream.state()));
    if (has_vortex)
      result.lift = output("lift");
    return result;
  }
};
} // namespace fulmar::tests
