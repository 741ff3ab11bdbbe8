#include "pressure_barrier.h"

#include "fe/projection.h"

namespace fulmar::internal
{
template <int dim>
double pressure_barrier(const Gas<dim> &gas, const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                        const double *coefficients, double *derivative)
{
  // The exact flow across a shock of Mach 1.9 has this ratio, in a cell that the shock halves.
  constexpr double onset_ratio = 2.5;
  constexpr double height = 0.3;

  thread_local std::vector<State<dim>> states;
  evaluate_everywhere(space, cell, coefficients, states);
  State<dim> mean{};
  for (unsigned int q = 0; q < cell.points.size(); ++q)
    add(mean, cell.points[q].weight / cell.volume, states[q]);
  const double mean_pressure = gas.pressure(mean);

  // The barrier is the mean over the points of height (ratio - onset_ratio)^2.
  double barrier = 0;
  double by_mean = 0;
  for (State<dim> &w : states)
  {
    const double pressure = gas.pressure(w);
    const double excess = std::max(mean_pressure / pressure - onset_ratio, 0.);
    barrier += height * excess * excess / states.size();
    if (derivative == nullptr)
      continue;
    const double slope = 2 * height * excess / (states.size() * pressure);
    by_mean += slope;
    w = scaled(-slope * mean_pressure / pressure, gas.pressure_derivative(w));
  }
  if (derivative == nullptr || barrier == 0)
    return barrier;

  for (unsigned int q = 0; q < cell.points.size(); ++q)
    add(states[q], by_mean * cell.points[q].weight / cell.volume, gas.pressure_derivative(mean));
  cell.tables->values.integrate(states.data(), derivative);
  const State<dim> *next = states.data() + cell.points.size();
  for (const FaceSide &side : cell.faces)
  {
    const ShapeTable &trace = *space.faces()[side.face].traces[side.side];
    trace.integrate(std::exchange(next, next + trace.n_points), derivative);
  }
  return barrier;
}

template double pressure_barrier(const Gas<2> &, const HpSpace<2> &, const SpaceCell<2> &,
                                 const double *, double *);
template double pressure_barrier(const Gas<3> &, const HpSpace<3> &, const SpaceCell<3> &,
                                 const double *, double *);
} // namespace fulmar::internal
