#include <fulmar/physics/outputs.h>

#include <regex>

#include "flow_expressions.h"

namespace fulmar::internal
{
namespace
{
/// The wall's traction, weighted by a vector field theta.
template <int dim, Direction<dim> (*weight)(const FreeStream<dim> &, const dealii::Point<dim> &)>
class ForceCoefficient : public Functional<dim>
{
public:
  explicit ForceCoefficient(const OutputContext<dim> &context) : context(context) {}

  bool acts_on(const dealii::types::boundary_id boundary) const override
  {
    return context.body.count(boundary) != 0;
  }

  typename Functional<dim>::Integrand integrand(const State<dim> &w, const State<dim> &flux,
                                                const BoundaryPoint<dim> &point) const override
  {
    const FreeStream<dim> &free_stream = context.free_stream;
    const Direction<dim> theta =
        weight(free_stream, point.position) / free_stream.reference_force();
    typename Functional<dim>::Integrand result;
    if (context.from_wall_flux)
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
  OutputContext<dim> context;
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

/// The axes that point aft, up and to the left wing.
template <int dim>
Direction<dim> body_axis(const FreeStream<dim> &free_stream, const unsigned int axis)
{
  Direction<dim> direction;
  if (free_stream.up == 1 || axis == 0)
    direction[axis] = 1;
  else
    direction[3 - axis] = axis == 1 ? 1 : -1;
  return direction;
}

Direction<3> side_weight(const FreeStream<3> &free_stream, const dealii::Point<3> & /*x*/)
{
  return -body_axis(free_stream, 2);
}

/// Clockwise, seen from the tip of one of those axes. About the last that is nose up.
template <int dim, int axis>
Direction<dim> moment_weight(const FreeStream<dim> &free_stream, const dealii::Point<dim> &x)
{
  const Direction<dim> arm = (x - free_stream.moment_centre) / free_stream.reference_length;
  const Direction<dim> first = body_axis(free_stream, (axis + 1) % 3);
  const Direction<dim> second = body_axis(free_stream, (axis + 2) % 3);
  return (arm * second) * first - (arm * first) * second;
}

/// Out of the domain.
template <int dim>
class MassFlow : public Functional<dim>
{
public:
  explicit MassFlow(const OutputContext<dim> &context)
      : boundaries(context.chosen.empty() ? context.outlets : context.chosen)
  {
    if (boundaries.empty())
      throw InputError("mass_flow needs a boundary, and there is no outlet. Name one in "
                       "Goal/Output boundaries.");
  }

  bool acts_on(const dealii::types::boundary_id boundary) const override
  {
    return boundaries.count(boundary) != 0;
  }

  typename Functional<dim>::Integrand integrand(const State<dim> & /*w*/, const State<dim> &flux,
                                                const BoundaryPoint<dim> & /*point*/) const override
  {
    return {flux[0], {}, {{1}}};
  }

private:
  BoundaryIds boundaries;
};

template <int dim>
class RootMeanSquare : public FlowIntegral<dim>
{
public:
  RootMeanSquare(const Gas<dim> &gas, const typename FlowIntegral<dim>::Formula &formula)
      : FlowIntegral<dim>(gas,
                          [formula](const Primitives<dim> &flow, const BoundaryPoint<dim> &point)
                          {
                            const auto [value, by] = formula(flow, point);
                            return PrimitiveDerivative<dim>{value * value, scaled(2 * value, by)};
                          })
  {
  }

  bool is_root_mean_square() const override { return true; }
};

template <int dim>
std::shared_ptr<const Functional<dim>> entropy_error(const OutputContext<dim> &context)
{
  const double gamma = context.free_stream.gas.gamma;
  return std::make_shared<RootMeanSquare<dim>>(
      context.free_stream.gas,
      [gamma](const Primitives<dim> &flow, const BoundaryPoint<dim> & /*point*/)
      {
        const double ratio = gamma * flow[dim + 1] / std::pow(flow[0], gamma);
        PrimitiveDerivative<dim> result{ratio - 1, {{-gamma * ratio / flow[0]}}};
        result.by[dim + 1] = ratio / flow[dim + 1];
        return result;
      });
}

template <int dim>
std::shared_ptr<const Functional<dim>> density_error(const OutputContext<dim> &context)
{
  if (!context.exact_solution)
    throw InputError("density_error needs an exact solution. Set Flow/Exact solution.");
  return std::make_shared<RootMeanSquare<dim>>(
      context.free_stream.gas,
      [exact = context.exact_solution](const Primitives<dim> &flow, const BoundaryPoint<dim> &point)
      {
        return PrimitiveDerivative<dim>{flow[0] - exact(point.position)[0], {{1}}};
      });
}

template <int dim>
std::shared_ptr<const Functional<dim>>
users_integral(const std::string &parameter, const std::string &text,
               const FreeStream<dim> &free_stream, const BoundaryIds &boundaries)
{
  if (text.empty())
    throw InputError(parameter +
                     " is empty, but its integral is asked for. Give a formula, such as cp^2.");
  return integral_expression(parameter, text, free_stream, boundaries);
}

template <int dim>
std::shared_ptr<const Functional<dim>> boundary_integral(const OutputContext<dim> &context)
{
  const BoundaryIds &boundaries = context.chosen.empty() ? context.body : context.chosen;
  if (boundaries.empty())
    throw InputError("boundary_integral needs a boundary, and there is no wall. Name one in "
                     "Goal/Output boundaries.");
  return users_integral("Goal/Boundary integrand", context.boundary_integrand, context.free_stream,
                        boundaries);
}

template <int dim>
std::shared_ptr<const Functional<dim>> volume_integral(const OutputContext<dim> &context)
{
  return users_integral("Goal/Volume integrand", context.volume_integrand, context.free_stream, {});
}
} // namespace

template <int dim>
const Registry<Functional<dim>, const OutputContext<dim> &> &functionals()
{
  static const auto registry = []
  {
    Registry<Functional<dim>, const OutputContext<dim> &> outputs("target");
    outputs.template add<ForceCoefficient<dim, lift_weight<dim>>>("lift");
    outputs.template add<ForceCoefficient<dim, drag_weight<dim>>>("drag");
    outputs.template add<ForceCoefficient<dim, moment_weight<dim, 2>>>("moment");
    if constexpr (dim == 3)
    {
      outputs.template add<ForceCoefficient<3, side_weight>>("side_force");
      outputs.template add<ForceCoefficient<3, moment_weight<3, 0>>>("rolling_moment");
      outputs.template add<ForceCoefficient<3, moment_weight<3, 1>>>("yawing_moment");
    }
    outputs.template add<MassFlow<dim>>("mass_flow");
    outputs.add("entropy_error", entropy_error<dim>);
    outputs.add("density_error", density_error<dim>);
    outputs.add("boundary_integral", boundary_integral<dim>);
    outputs.add("volume_integral", volume_integral<dim>);
    return outputs;
  }();
  return registry;
}

bool is_force_of_element(const std::string &name)
{
  return name.size() < 20 && std::regex_match(name, std::regex("(lift|drag|moment)_[1-9][0-9]*"));
}

bool is_force(const std::string &name)
{
  static const std::set<std::string> names = {"lift",       "drag",           "moment",
                                              "side_force", "rolling_moment", "yawing_moment"};
  return names.count(name) != 0 || is_force_of_element(name);
}

template const Registry<Functional<2>, const OutputContext<2> &> &functionals<2>();
template const Registry<Functional<3>, const OutputContext<3> &> &functionals<3>();
} // namespace fulmar::internal
