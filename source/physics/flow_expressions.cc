#include "flow_expressions.h"

#include <boost/algorithm/string.hpp>

#include <numeric>

#include "base/expression.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
Expression::Constants flow_constants(const FreeStream<dim> &free_stream)
{
  return {{"gamma", free_stream.gas.gamma},
          {"mach_inf", free_stream.mach},
          {"p_inf", free_stream.pressure()},
          {"alpha", free_stream.angle}};
}

/// Appends the first `dim` of three names.
template <int dim>
std::vector<std::string> with_vector(std::vector<std::string> names,
                                     const std::array<const char *, 3> &components)
{
  names.insert(names.end(), components.begin(), components.begin() + dim);
  return names;
}

template <int dim>
Expression field_expression(const std::string &parameter, const std::string &text,
                            const FreeStream<dim> &free_stream)
{
  return {parameter, text, with_vector<dim>({}, {{"x", "y", "z"}}), flow_constants(free_stream)};
}

std::vector<std::string> formulas_in(const std::string &text)
{
  std::vector<std::string> parts;
  for (std::string &part : boost::split(parts, text, boost::is_any_of(";")))
    boost::trim(part);
  return parts;
}
} // namespace

template <int dim>
ScalarField<dim> scalar_expression(const std::string &parameter, const std::string &text,
                                   const FreeStream<dim> &free_stream)
{
  return [expression = field_expression(parameter, text, free_stream)](dealii::Point<dim> position)
  { return expression(&position[0]); };
}

template <int dim>
StateField<dim> state_expression(const std::string &parameter, const std::string &text,
                                 const FreeStream<dim> &free_stream)
{
  const std::vector<std::string> parts = formulas_in(text);
  if (parts.size() != n_equations<dim>)
    throw InputError(parameter + " has " + std::to_string(parts.size()) + " formulas. Give " +
                     std::to_string(n_equations<dim>) +
                     " between semicolons: the density, each velocity and the pressure.");
  std::vector<ScalarField<dim>> fields;
  fields.reserve(parts.size());
  for (const std::string &part : parts)
    fields.push_back(scalar_expression(parameter, part, free_stream));

  return [fields, gas = free_stream.gas](const dealii::Point<dim> &position)
  {
    Direction<dim> velocity;
    for (int d = 0; d < dim; ++d)
      velocity[d] = fields[1 + d](position);
    return gas.state(fields[0](position), velocity, fields[dim + 1](position));
  };
}

template <int dim>
RoughnessTest<dim> field_roughness(const std::string &parameter, const std::string &text,
                                   const FreeStream<dim> &free_stream)
{
  std::vector<Expression> expressions;
  for (const std::string &part : formulas_in(text))
    expressions.push_back(field_expression(parameter, part, free_stream));
  return [expressions](const Region<dim> &region)
  {
    Roughness all;
    for (const Expression &expression : expressions)
      all = all | expression.range(region.position.data()).roughness;
    return all;
  };
}

template <int dim>
std::shared_ptr<const FlowIntegral<dim>>
integral_expression(const std::string &parameter, const std::string &text,
                    const FreeStream<dim> &free_stream, const BoundaryIds &boundaries)
{
  std::vector<std::string> names = with_vector<dim>({"rho"}, {{"u", "v", "w"}});
  names.insert(names.end(), {"p", "cp", "mach", "entropy"});
  names = with_vector<dim>(names, {{"x", "y", "z"}});
  if (!boundaries.empty())
    names = with_vector<dim>(names, {{"nx", "ny", "nz"}});
  const Expression expression(parameter, text, names, flow_constants(free_stream));

  const auto evaluate = [=](const Primitives<dim> &flow, const BoundaryPoint<dim> &point)
  {
    const double gamma = free_stream.gas.gamma;
    const double density = flow[0];
    const double pressure = flow[dim + 1];
    const double speed_square = std::inner_product(&flow[1], &flow[dim + 1], &flow[1], 0.);
    std::array<double, 3 * dim + 5> values{};
    double *next = std::copy(flow.begin(), flow.end(), values.data());
    *next++ = free_stream.pressure_coefficient(pressure);
    *next++ = std::sqrt(speed_square * density / (gamma * pressure));
    *next++ = gamma * pressure / std::pow(density, gamma) - 1;
    for (int d = 0; d < dim; ++d)
    {
      next[d] = point.position[d];
      next[dim + d] = point.normal[d];
    }
    return expression(values.data());
  };

  const auto formula = [evaluate, mach = free_stream.mach](const Primitives<dim> &flow,
                                                           const BoundaryPoint<dim> &point)
  {
    // A slow flow changes its density and pressure by the square of the Mach number.
    const double scale = std::min(mach, 1.);
    PrimitiveDerivative<dim> result{evaluate(flow, point), {}};
    for (int c = 0; c < n_equations<dim>; ++c)
    {
      const double step = 1e-3 * scale * (c == 0 || c == dim + 1 ? scale * flow[c] : 1);
      const auto at = [&](const double n_steps)
      {
        Primitives<dim> moved = flow;
        moved[c] += n_steps * step;
        return evaluate(moved, point);
      };
      result.by[c] = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
    }
    return result;
  };

  const auto integral = std::make_shared<FlowIntegral<dim>>(free_stream.gas, formula, boundaries);
  integral->roughness = [expression](const Region<dim> &region)
  {
    std::array<Interval, 3 * dim + 5> ranges;
    ranges.fill(Interval::unknown());
    std::copy_n(region.position.begin(), dim, ranges.end() - 2 * dim);
    std::copy_n(region.normal.begin(), dim, ranges.end() - dim);
    return expression.range(ranges.data()).roughness;
  };
  return integral;
}

template ScalarField<2> scalar_expression(const std::string &, const std::string &,
                                          const FreeStream<2> &);
template StateField<2> state_expression(const std::string &, const std::string &,
                                        const FreeStream<2> &);
template RoughnessTest<2> field_roughness(const std::string &, const std::string &,
                                          const FreeStream<2> &);
template std::shared_ptr<const FlowIntegral<2>> integral_expression(const std::string &,
                                                                    const std::string &,
                                                                    const FreeStream<2> &,
                                                                    const BoundaryIds &);
template ScalarField<3> scalar_expression(const std::string &, const std::string &,
                                          const FreeStream<3> &);
template StateField<3> state_expression(const std::string &, const std::string &,
                                        const FreeStream<3> &);
template RoughnessTest<3> field_roughness(const std::string &, const std::string &,
                                          const FreeStream<3> &);
template std::shared_ptr<const FlowIntegral<3>> integral_expression(const std::string &,
                                                                    const std::string &,
                                                                    const FreeStream<3> &,
                                                                    const BoundaryIds &);
} // namespace fulmar::internal
