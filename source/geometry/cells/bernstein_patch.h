#pragma once

#include <vector>

namespace fulmar::internal
{
/// A polynomial on the unit square, by its tensor-product Bernstein coefficients, row after row.
struct BernsteinPatch
{
  unsigned int n_rows = 0;
  unsigned int n_columns = 0;
  std::vector<double> coefficients;
};

/// A lower bound, subdivided to within 1 % of the minimum, or 0.001 where that is near zero.
double certified_minimum(BernsteinPatch patch);

/// n choose k, for n up to twice max_geometry_degree.
double binomial_coefficient(unsigned int n, unsigned int k);
} // namespace fulmar::internal
