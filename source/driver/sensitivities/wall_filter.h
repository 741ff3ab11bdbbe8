#pragma once

#include <vector>

namespace fulmar::internal
{
/**
 * Takes the cells' own ripples and jumps out of values along a wall, whose slope they would swamp.
 * With the B-splines \f$\phi_k\f$ of three cells each, a function e becomes \f$\sum_k \phi_k P_k
 * e\f$, where \f$P_k\f$ is the fit of a polynomial with the weight \f$\phi_k\f$. That keeps its
 * integrals against smooth functions, which is what a Galerkin method gets right. The polynomials
 * are in \f$\ln s - \ln(L - s)\f$, as an adjoint has a power of the arc length s at a trailing
 * edge.
 */
class WallFilter
{
public:
  /// `places` count the cells from 0, with fractions within each. `sides` lead from point to point.
  WallFilter(std::vector<double> places, const std::vector<double> &sides);

  std::vector<double> operator()(const std::vector<double> &values) const;

private:
  std::vector<double> places;
  std::vector<double> coordinates;
};
} // namespace fulmar::internal
