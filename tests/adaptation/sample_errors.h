#pragma once

#include <fulmar/internal/cell_error.h>

#include <gtest/gtest.h>

#include "fe/orthonormal_basis.h"
#include "fe/quadrature.h"

namespace fulmar::internal
{
/// A regular triangle with unit edges whose weights are both the projection of a function.
inline CellError cell_error_of(const std::function<double(const Point2 &)> &function,
                               const unsigned int degree, const double error = 1)
{
  CellError cell;
  cell.vertices = {{{0, 0}, {1, 0}, {0.5, std::sqrt(0.75)}}};
  cell.degree = degree;
  cell.error = error;

  WeightedResidual weight{std::vector<double>(n_triangle_modes(degree + 1)), 1, 1e-6};
  const auto rule = exact_quadrature<2>(dealii::ReferenceCells::Triangle, 30);
  std::vector<double> basis(weight.modes.size());
  for (unsigned int q = 0; q < rule.size(); ++q)
  {
    const Point2 &unit = rule.point(q);
    orthonormal_values(degree + 1, unit, basis.data());
    const double value = function(unit[0] * cell.vertices[1] + unit[1] * cell.vertices[2]);
    for (unsigned int i = 0; i < basis.size(); ++i)
      weight.modes[i] += rule.weight(q) * value * basis[i];
  }
  cell.weights = {{{weight}, {weight}}};
  return cell;
}
} // namespace fulmar::internal
