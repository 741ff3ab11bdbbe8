#include "shock_sensor.h"

#include <fulmar/internal/differentiation.h>

namespace fulmar::internal
{
namespace
{
// The sensor fades in between these Mach numbers.
constexpr double least_mach = 0.85;
constexpr double full_mach = 1;

template <int dim, typename Number>
Number sensor_square(const ShockSensor<dim> &sensor, const StateAndGradient<dim, Number> &w,
                     const double inverse_radius)
{
  const double gamma = sensor.gas.gamma;
  const Number stiffness = gamma * sensor.gas.pressure(w[0]);
  std::array<Number, dim> v;
  Number speed_square = 0;
  for (int d = 0; d < dim; ++d)
  {
    v[d] = w[0][1 + d] / w[0][0];
    speed_square += v[d] * v[d];
  }

  Number residual = 0;
  Number divergence = 0;
  Number crossings_square = 0;
  for (int d = 0; d < dim; ++d)
  {
    const State<dim, Number> &slope = w[1 + d];
    Number energy_slope = slope[dim + 1] + 0.5 * speed_square * slope[0];
    for (int e = 0; e < dim; ++e)
    {
      energy_slope -= v[e] * slope[1 + e];
      crossings_square += sensor.metric[d][e] * v[d] * v[e];
    }
    residual += (gamma - 1) * v[d] * energy_slope / stiffness;
    divergence += (slope[1 + d] - v[d] * slope[0]) / w[0][0];
  }
  if (inverse_radius != 0)
    divergence += inverse_radius * v[1];
  if (!(divergence < 0))
    return Number(0.);
  residual += divergence;

  // A coarse cell has a residual in an expansion too. It counts only as far as the flow is
  // compressed.
  const Number gate = divergence * divergence / (divergence * divergence + residual * residual / 8);
  residual *= gate;

  const Number mach_square = speed_square * w[0][0] / stiffness;
  Number fade =
      (mach_square - least_mach * least_mach) / (full_mach * full_mach - least_mach * least_mach);
  if (fade > 1 || sensor.is_at_shock)
    fade = 1;
  return fade * fade * (3 - 2 * fade) * residual * residual / crossings_square;
}
} // namespace

template <int dim>
bool ShockSensor<dim>::may_respond(const State<dim> &w) const
{
  const double pressure = gas.pressure(w);
  const double mach = is_at_shock ? 0 : least_mach;
  return pressure > 0 && gas.velocity(w).norm_square() * w[0] > mach * mach * gas.gamma * pressure;
}

template <int dim>
double ShockSensor<dim>::value(const StateAndGradient<dim> &w, const double inverse_radius) const
{
  return may_respond(w[0]) ? sensor_square<dim, double>(*this, w, inverse_radius) : 0;
}

template <int dim>
PointDerivative<dim> ShockSensor<dim>::derivative(const StateAndGradient<dim> &w,
                                                  const double inverse_radius) const
{
  constexpr int m = n_equations<dim>;
  constexpr int n = m * (dim + 1);
  PointDerivative<dim> result;
  if (!may_respond(w[0]))
    return result;

  StateAndGradient<dim, Dual<n>> independent;
  for (int k = 0; k <= dim; ++k)
    independent[k] = variables<n>(w[k], k * m);
  const Dual<n> square = sensor_square<dim, Dual<n>>(*this, independent, inverse_radius);
  result.value = square.val();
  for (int k = 0; k < n; ++k)
    result.by[k / m][k % m] = square.fastAccessDx(k);
  return result;
}

template <int dim>
PointDerivative<dim> enthalpy_slope(const Gas<dim> &gas, const StateAndGradient<dim> &w,
                                    const unsigned int direction)
{
  const State<dim> &slope = w[1 + direction];
  PointDerivative<dim> result;
  State<dim> &by_slope = result.by[1 + direction] = gas.pressure_derivative(w[0]);
  by_slope[dim + 1] += 1;
  result.value = dot(by_slope, slope);

  const Direction<dim> v = gas.velocity(w[0]);
  for (int d = 0; d < dim; ++d)
  {
    const double change = (gas.gamma - 1) * (slope[1 + d] - v[d] * slope[0]) / w[0][0];
    result.by[0][0] += v[d] * change;
    result.by[0][1 + d] = -change;
  }
  return result;
}

template struct ShockSensor<2>;
template PointDerivative<2> enthalpy_slope<2>(const Gas<2> &, const StateAndGradient<2> &,
                                              unsigned int);
template struct ShockSensor<3>;
template PointDerivative<3> enthalpy_slope<3>(const Gas<3> &, const StateAndGradient<3> &,
                                              unsigned int);
} // namespace fulmar::internal
