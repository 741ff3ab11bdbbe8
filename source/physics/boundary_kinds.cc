#include <fulmar/physics/boundary_kinds.h>
#include <fulmar/physics/point_vortex.h>
#include <fulmar/physics/walls.h>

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
const Registry<BoundaryCondition<dim>, const BoundaryContext<dim> &> &boundary_kinds()
{
  using Context = BoundaryContext<dim>;
  static const auto registry = []
  {
    Registry<BoundaryCondition<dim>, const Context &> kinds("boundary condition");
    kinds.add("wall", [](const Context &context)
              { return walls<dim>().create(context.wall, context.free_stream.gas, context.flux); });
    kinds.add("symmetry", [](const Context &context)
              { return walls<dim>().create("mirror", context.free_stream.gas, context.flux); });
    kinds.add("far field", far_field<dim>);
    kinds.add("inlet", [](const Context &context)
              { return total_pressure_inlet<dim>(context.free_stream.gas, context.state); });
    kinds.add("outlet", [](const Context &context)
              { return pressure_outlet<dim>(context.free_stream.gas, context.outlet_pressure); });
    return kinds;
  }();
  return registry;
}

template const Registry<BoundaryCondition<2>, const BoundaryContext<2> &> &boundary_kinds<2>();
template const Registry<BoundaryCondition<3>, const BoundaryContext<3> &> &boundary_kinds<3>();
} // namespace fulmar::internal
