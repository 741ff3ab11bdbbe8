#include <fulmar/physics/boundary_kinds.h>

#include "point_vortex.h"
#include "walls.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
std::shared_ptr<const BoundaryCondition<dim>> far_field(const BoundaryContext<dim> &context)
{
  if (context.vortex_centre)
    return std::make_shared<FarField<dim>>(
        point_vortex_far_field(context.free_stream, *context.vortex_centre));
  return std::make_shared<FarField<dim>>(context.free_stream.gas,
                                         [state = context.state](const BoundaryPoint<dim> &point)
                                         { return state(point.position); });
}
} // namespace

template <int dim>
BoundaryContext<dim> with_defaults(BoundaryContext<dim> context)
{
  const Gas<dim> gas = context.free_stream.gas;
  if (!context.flux)
    context.flux = numerical_fluxes<dim>().create("roe", gas);
  if (!context.state)
    context.state = [w = context.free_stream.state()](const dealii::Point<dim> &) { return w; };
  if (!context.outlet_pressure)
    context.outlet_pressure = [gas, state = context.state](const dealii::Point<dim> &position)
    { return gas.pressure(state(position)); };
  return context;
}

template <int dim>
const Registry<BoundaryCondition<dim>, const BoundaryContext<dim> &> &boundary_kinds()
{
  using Context = BoundaryContext<dim>;
  static const auto registry = []
  {
    Registry<BoundaryCondition<dim>, const Context &> kinds("boundary condition");
    const auto add_kind = [&](const std::string &name, const auto make)
    { kinds.add(name, [make](const Context &context) { return make(with_defaults(context)); }); };
    add_kind("wall", [](const Context &context)
             { return walls<dim>().create(context.wall, context.free_stream.gas, context.flux); });
    add_kind("symmetry", [](const Context &context)
             { return walls<dim>().create("mirror", context.free_stream.gas, context.flux); });
    add_kind("far field", far_field<dim>);
    add_kind("inlet", [](const Context &context)
             { return total_pressure_inlet<dim>(context.free_stream.gas, context.state); });
    add_kind("outlet",
             [](const Context &context)
             {
               return pressure_outlet<dim>(context.free_stream.gas, context.outlet_pressure,
                                           context.has_back_pressure);
             });
    return kinds;
  }();
  return registry;
}

template BoundaryContext<2> with_defaults(BoundaryContext<2>);
template BoundaryContext<3> with_defaults(BoundaryContext<3>);
template const Registry<BoundaryCondition<2>, const BoundaryContext<2> &> &boundary_kinds<2>();
template const Registry<BoundaryCondition<3>, const BoundaryContext<3> &> &boundary_kinds<3>();
} // namespace fulmar::internal
