#include "positivity.h"

#include "fe/projection.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
double safe_fraction(const Gas<dim> &gas, const State<dim> &w, const State<dim> &step,
                     const double largest_fall)
{
  double fraction = -step[0] > largest_fall * w[0] ? largest_fall * w[0] / -step[0] : 1;

  // Pressure is concave in the state, so it lies above its chord.
  State<dim> end = w;
  add(end, fraction, step);
  const double pressure = gas.pressure(w);
  const double fall = 1 - gas.pressure(end) / pressure;
  if (fall > largest_fall)
    fraction *= largest_fall / fall;
  return std::isfinite(fall) ? fraction : 0;
}
} // namespace

template <int dim>
std::vector<double> safe_step_fractions(const Discretization<dim> &discretization, const Vector &w,
                                        const Vector &step, const double largest_fall)
{
  const HpSpace<dim> &space = discretization.space;
  Assert(space.holds(w) && space.holds(step), dealii::ExcMessage("A vector is of another space."));
  Assert(0 < largest_fall && largest_fall < 1, dealii::ExcMessage("The fall is a share of 1."));
  std::vector<double> fractions(space.cells().size(), 1.);
  space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        thread_local std::vector<State<dim>> states;
        thread_local std::vector<State<dim>> steps;
        evaluate_everywhere(space, cell, w.begin() + cell.offset, states);
        evaluate_everywhere(space, cell, step.begin() + cell.offset, steps);
        for (unsigned int q = 0; q < states.size(); ++q)
          fractions[cell.index] = std::min(
              fractions[cell.index],
              safe_fraction<dim>(discretization.problem.gas, states[q], steps[q], largest_fall));
      });
  return fractions;
}

template <int dim>
void make_physical(const Discretization<dim> &discretization, Vector &w, const State<dim> &fallback)
{
  constexpr double largest_fall = 0.8;
  const HpSpace<dim> &space = discretization.space;
  const Gas<dim> &gas = discretization.problem.gas;
  std::vector<State<dim>> states;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    double *coefficients = w.begin() + cell.offset;
    const State<dim> mean = cell_mean(cell, w);
    double fraction = gas.is_physical(mean) ? 1 : 0;
    evaluate_everywhere(space, cell, coefficients, states);
    for (State<dim> &variation : states)
    {
      add(variation, -1, mean);
      if (fraction > 0)
        fraction = std::min(fraction, safe_fraction<dim>(gas, mean, variation, largest_fall));
    }
    if (fraction == 1)
      continue;

    for (unsigned int i = 0; i < cell.n_unknowns; ++i)
      coefficients[i] = fraction > 0 ? fraction * coefficients[i] : 0;
    states.assign(cell.points.size(),
                  scaled(1 - fraction, gas.is_physical(mean) ? mean : fallback));
    cell.tables->projector.integrate(states.data(), coefficients);
  }
}

template std::vector<double> safe_step_fractions(const Discretization<2> &, const Vector &,
                                                 const Vector &, double);
template void make_physical<2>(const Discretization<2> &, Vector &, const State<2> &);
template std::vector<double> safe_step_fractions(const Discretization<3> &, const Vector &,
                                                 const Vector &, double);
template void make_physical<3>(const Discretization<3> &, Vector &, const State<3> &);
} // namespace fulmar::internal
