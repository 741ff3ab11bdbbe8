#include "point_vortex.h"

#include <fulmar/internal/differentiation.h>

namespace fulmar::internal
{
namespace
{
/// The state, with its derivative by the lift.
template <int dim>
State<dim, Dual<1>> vortex_state(const FreeStream<dim> &free_stream,
                                 const dealii::Point<dim> &centre, const BoundaryPoint<dim> &point)
{
  using Number = Dual<1>;
  const double mach = free_stream.mach;
  const double gamma = free_stream.gas.gamma;
  const Direction<dim> arm = point.position - centre;
  const double height = mach * (arm * free_stream.lift_direction());
  const Number spin =
      Number(1, 0, point.lift) * free_stream.reference_length * std::sqrt(1 - mach * mach) /
      (4 * dealii::numbers::PI * (arm[0] * arm[0] + arm[1] * arm[1] - height * height));

  const Number u = mach * (free_stream.drag_direction()[0] + spin * arm[1]);
  const Number v = mach * (free_stream.drag_direction()[1] - spin * arm[0]);
  const Number kinetic_energy = 0.5 * (u * u + v * v);
  const Number temperature = 1 + (gamma - 1) * (mach * mach / 2 - kinetic_energy);
  const Number density = pow(temperature, 1 / (gamma - 1));
  State<dim, Number> w = constants<Number>(State<dim>{});
  w[0] = density;
  w[1] = density * u;
  w[2] = density * v;
  w[dim + 1] = density * (temperature / (gamma * (gamma - 1)) + kinetic_energy);
  return w;
}
} // namespace

template <int dim>
FarField<dim> point_vortex_far_field(const FreeStream<dim> &free_stream,
                                     const dealii::Point<dim> &centre)
{
  const auto part_of_state = [=](const bool derivative)
  {
    return [=](const BoundaryPoint<dim> &point)
    {
      const auto w = vortex_state(free_stream, centre, point);
      State<dim> part;
      for (unsigned int c = 0; c < part.size(); ++c)
        part[c] = derivative ? w[c].dx(0) : w[c].val();
      return part;
    };
  };
  return {free_stream.gas, part_of_state(false), part_of_state(true)};
}

template FarField<2> point_vortex_far_field(const FreeStream<2> &, const dealii::Point<2> &);
template FarField<3> point_vortex_far_field(const FreeStream<3> &, const dealii::Point<3> &);
} // namespace fulmar::internal
