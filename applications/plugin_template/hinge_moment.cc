// A new target: the moment that turns an all-moving control surface about its hinge, nose up.

#include <fulmar/driver/plugins.h>
#include <fulmar/physics/differentiated.h>

namespace
{
std::shared_ptr<const fulmar::Functional<2>> hinge_moment(const dealii::Point<2> &hinge,
                                                          const fulmar::OutputContext<2> &context)
{
  const fulmar::FreeStream<2> stream = context.free_stream;
  const double scale = stream.dynamic_pressure() * std::pow(stream.reference_length, 2);

  // `flow` is generic, so that Fulmar can differentiate the formula for the adjoint.
  const auto integrand = [=](const auto &flow, const fulmar::BoundaryPoint<2> &point)
  {
    // The normal points out of the fluid, as the force of the pressure does.
    const dealii::Tensor<1, 2> arm = point.position - hinge;
    const double lever = arm[1] * point.normal[0] - arm[0] * point.normal[1];
    return (flow.pressure - stream.pressure()) * lever / scale;
  };
  return fulmar::make_boundary_integral(stream.gas, context.body, integrand);
}
} // namespace

void fulmar_register_plugins(fulmar::Plugins &plugins)
{
  const double x = plugins.declare_number("Hinge/Position", 0.25, "Of the hinge, on the x axis.");

  plugins.plane.functionals.add("hinge_moment", [x](const fulmar::OutputContext<2> &context)
                                { return hinge_moment(dealii::Point<2>(x, 0), context); });
}
