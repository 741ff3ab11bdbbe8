#include "shape_space.h"

#include <Eigen/Cholesky>

namespace fulmar::internal
{
ShapeSpace::ShapeSpace(SectionTable start, const Options &options)
    : first(std::move(start)), options(options),
      modes(SectionTable::n_points, polynomials(0).size())
{
  for (int i = 0; i < SectionTable::n_points; ++i)
    modes.row(i) = polynomials(SectionTable::root_station(i));

  Eigen::MatrixXd metric = Eigen::MatrixXd::Zero(size(), size());
  Eigen::RowVectorXd last_slope;
  double last_side = 0;
  for (int i = 0; i + 1 < SectionTable::n_points; ++i)
  {
    const double side = first.point(i).distance(first.point(i + 1)) / first.chord.norm();
    const Eigen::RowVectorXd slope = (modes.row(i + 1) - modes.row(i)) / side;
    metric += side * slope.transpose() * slope;
    if (i > 0)
    {
      const double x = std::pow(SectionTable::root_station(i), 2);
      const Eigen::RowVectorXd turn = 4 * x * (1 - x) * options.smoothing * (slope - last_slope);
      metric += 2 / (side + last_side) * turn.transpose() * turn;
    }
    last_slope = slope;
    last_side = side;
  }
  transform = metric.llt().matrixU().solve(Eigen::MatrixXd::Identity(size(), size()));
  modes *= transform;
}

Eigen::RowVectorXd ShapeSpace::polynomials(const double u) const
{
  Eigen::RowVectorXd values(2 * options.n_modes + (options.has_free_nose ? 1 : 0));
  const double angle = std::acos(std::clamp(u, -1., 1.));
  for (unsigned int k = 0; k < 2 * options.n_modes; ++k)
    values[k] = u * std::cos(k * angle) * (first.has_sharp_nose && k % 2 == 0 ? std::abs(u) : 1);
  if (options.has_free_nose)
    values[values.size() - 1] = 1;
  return (1 - u * u) * values;
}

SectionTable ShapeSpace::shape(const Eigen::VectorXd &variables) const
{
  SectionTable table = first;
  table.ordinates += modes * variables;
  return table;
}
} // namespace fulmar::internal
