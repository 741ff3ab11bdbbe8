#include <fulmar/physics/functional.h>

namespace fulmar::internal
{
namespace
{
/// The wall's traction, weighted by a vector field theta.
template <int dim, Direction<dim> (*weight)(const FreeStream<dim> &, const dealii::Point<dim> &)>
class ForceCoefficient : public Functional<dim>
{
public:
  explicit ForceCoefficient(const ForceDefinition<dim> &definition) : definition(definition) {}

  bool acts_on(const dealii::types::boundary_id boundary) const override
  {
    return boundary == definition.wall;
  }

  typename Functional<dim>::Integrand integrand(const State<dim> &w, const State<dim> &flux,
                                                const BoundaryPoint<dim> &point) const override
  {
    const FreeStream<dim> &free_stream = definition.free_stream;
    const Direction<dim> theta = weight(free_stream, point.position) /
                                 (free_stream.dynamic_pressure() * free_stream.reference_length);
    typename Functional<dim>::Integrand result;
    if (definition.from_wall_flux)
      for (int d = 0; d < dim; ++d)
      {
        result.by_flux[1 + d] = theta[d];
        result.value += (flux[1 + d] - free_stream.pressure() * point.normal[d]) * theta[d];
      }
    else
    {
      const double normal_weight = theta * point.normal;
      result.value = (free_stream.gas.pressure(w) - free_stream.pressure()) * normal_weight;
      result.by_state = scaled(normal_weight, free_stream.gas.pressure_derivative(w));
    }
    return result;
  }

private:
  ForceDefinition<dim> definition;
};

template <int dim>
Direction<dim> lift_weight(const FreeStream<dim> &free_stream, const dealii::Point<dim> & /*x*/)
{
  return free_stream.lift_direction();
}

template <int dim>
Direction<dim> drag_weight(const FreeStream<dim> &free_stream, const dealii::Point<dim> & /*x*/)
{
  return free_stream.drag_direction();
}

/// Nose up is clockwise.
template <int dim>
Direction<dim> moment_weight(const FreeStream<dim> &free_stream, const dealii::Point<dim> &x)
{
  const Direction<dim> arm = (x - free_stream.moment_centre) / free_stream.reference_length;
  Direction<dim> theta;
  theta[0] = arm[1];
  theta[1] = -arm[0];
  return theta;
}
} // namespace

template <int dim>
const Registry<Functional<dim>, const ForceDefinition<dim> &> &functionals()
{
  static const auto registry = []
  {
    Registry<Functional<dim>, const ForceDefinition<dim> &> outputs("target");
    outputs.template add<ForceCoefficient<dim, lift_weight<dim>>>("lift");
    outputs.template add<ForceCoefficient<dim, drag_weight<dim>>>("drag");
    outputs.template add<ForceCoefficient<dim, moment_weight<dim>>>("moment");
    return outputs;
  }();
  return registry;
}

template const Registry<Functional<2>, const ForceDefinition<2> &> &functionals<2>();
template const Registry<Functional<3>, const ForceDefinition<3> &> &functionals<3>();
} // namespace fulmar::internal
