#include "projection.h"

#include "algebra/kernels/dense.h"

namespace fulmar::internal
{
template <int dim>
Vector
project(const HpSpace<dim> &space,
        const std::function<PointVector<n_equations<dim>>(const dealii::Point<dim> &)> &function)
{
  Vector result = space.make_vector();
  std::vector<PointVector<n_equations<dim>>> values;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    values.clear();
    for (const dealii::Point<dim> &point : cell.tables->quadrature.get_points())
      values.push_back(
          function(space.mesh().mapping->transform_unit_to_real_cell(cell.iterator, point)));
    cell.tables->projector.integrate(values.data(), result.begin() + cell.offset);
  }
  return result;
}

template <int dim>
Vector change_degrees(const HpSpace<dim> &from, const Vector &vector, const HpSpace<dim> &to)
{
  constexpr unsigned int m = n_equations<dim>;
  Vector result = to.make_vector();
  for (const SpaceCell<dim> &target : to.cells())
  {
    const SpaceCell<dim> &source = from.cell(target.index);
    const unsigned int n_source = source.n_unknowns / m;
    const unsigned int n_target = target.n_unknowns / m;
    dense::multiply(
        {to.family().degree_change(source.degree, target.degree).data(), n_target, n_source},
        {vector.begin() + source.offset, n_source, m},
        {result.begin() + target.offset, n_target, m});
  }
  return result;
}

template <int dim>
void evaluate_everywhere(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                         const double *coefficients,
                         std::vector<PointVector<n_equations<dim>>> &values)
{
  cell.tables->values.evaluate(coefficients, values);
  for (const FaceSide &side : cell.faces)
  {
    const ShapeTable &trace = *space.faces()[side.face].traces[side.side];
    values.resize(values.size() + trace.n_points);
    trace.evaluate(coefficients, &values[values.size() - trace.n_points]);
  }
}

template <int dim>
PointVector<n_equations<dim>> cell_mean(const SpaceCell<dim> &cell, const Vector &vector)
{
  thread_local std::vector<PointVector<n_equations<dim>>> values;
  cell.tables->values.evaluate(vector.begin() + cell.offset, values);
  PointVector<n_equations<dim>> mean{};
  for (unsigned int q = 0; q < values.size(); ++q)
    add(mean, cell.points[q].weight / cell.volume, values[q]);
  return mean;
}

template Vector project<2>(const HpSpace<2> &,
                           const std::function<PointVector<4>(const dealii::Point<2> &)> &);
template Vector change_degrees(const HpSpace<2> &, const Vector &, const HpSpace<2> &);
template void evaluate_everywhere<2>(const HpSpace<2> &, const SpaceCell<2> &, const double *,
                                     std::vector<PointVector<4>> &);
template PointVector<4> cell_mean(const SpaceCell<2> &, const Vector &);

template Vector project<3>(const HpSpace<3> &,
                           const std::function<PointVector<5>(const dealii::Point<3> &)> &);
template Vector change_degrees(const HpSpace<3> &, const Vector &, const HpSpace<3> &);
template void evaluate_everywhere<3>(const HpSpace<3> &, const SpaceCell<3> &, const double *,
                                     std::vector<PointVector<5>> &);
template PointVector<5> cell_mean(const SpaceCell<3> &, const Vector &);
} // namespace fulmar::internal
