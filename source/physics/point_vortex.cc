#include <fulmar/physics/differentiation.h>
#include <fulmar/physics/point_vortex.h>

namespace fulmar::internal
{
namespace
{
/// The state, with its derivative by the lift.
State<2, Dual<1>> vortex_state(const FreeStream<2> &free_stream, const dealii::Point<2> &centre,
                               const BoundaryPoint<2> &point)
{
  using Number = Dual<1>;
  const double mach = free_stream.mach;
  const double gamma = free_stream.gas.gamma;
  const Direction<2> arm = point.position - centre;
  const double height = mach * (arm * free_stream.lift_direction());
  const Number spin = Number(1, 0, point.lift) * free_stream.reference_length *
                      std::sqrt(1 - mach * mach) /
                      (4 * dealii::numbers::PI * (arm.norm_square() - height * height));

  const Number u = mach * (free_stream.drag_direction()[0] + spin * arm[1]);
  const Number v = mach * (free_stream.drag_direction()[1] - spin * arm[0]);
  const Number kinetic_energy = 0.5 * (u * u + v * v);
  const Number temperature = 1 + (gamma - 1) * (mach * mach / 2 - kinetic_energy);
  const Number density = pow(temperature, 1 / (gamma - 1));
  return {{density, density * u, density * v,
           density * (temperature / (gamma * (gamma - 1)) + kinetic_energy)}};
}
} // namespace

FarField<2> point_vortex_far_field(const FreeStream<2> &free_stream, const dealii::Point<2> &centre)
{
  const auto part_of_state = [=](const bool derivative)
  {
    return [=](const BoundaryPoint<2> &point)
    {
      const auto w = vortex_state(free_stream, centre, point);
      State<2> part;
      for (unsigned int c = 0; c < part.size(); ++c)
        part[c] = derivative ? w[c].dx(0) : w[c].val();
      return part;
    };
  };
  return {free_stream.gas, part_of_state(false), part_of_state(true)};
}
} // namespace fulmar::internal
