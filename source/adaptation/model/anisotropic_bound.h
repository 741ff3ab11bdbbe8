#pragma once

#include <fulmar/internal/cell_error.h>

#include "remesh/metric.h"

namespace fulmar::internal
{
/**
 * The bound on a cell's error as a function of its size and shape,
 * \f[ G = \tfrac12 \sum_i R_{V,i} \lambda^{n+1} \sqrt{I_i / (2n+2)}
 *                        + R_{B,i} \lambda^{n+1/2} \sigma^{1/4} \sqrt{I_i}. \f]
 * The cell's Steiner ellipse has the area \f$\pi\lambda^2\f$ and the aspect ratio sigma, and
 * \f$\lambda^{2n} I_i\f$ is the integral around it of the square of the i-th weight's part of
 * degree n = p+1. The residuals are frozen (Dolejší and Roskovec, arXiv:2007.06840, section 6.4).
 */
class AnisotropicBound
{
public:
  explicit AnisotropicBound(const CellError &cell);

  double operator()(const Metric &metric) const;

  /**
   * The metric of the cell's own size with the least bound, at most `largest_change` times more
   * stretched than the cell in any direction.
   */
  Metric best_metric(double largest_change, double max_aspect_ratio) const;

  const Metric &present_metric() const { return present; }

private:
  struct Term
  {
    /// Of \f$\xi^{n-k} \eta^k\f$ in the cell's reference coordinates.
    std::vector<double> monomials;

    double volume_residual;
    double boundary_residual;
  };

  unsigned int order;
  Metric present;
  dealii::Tensor<2, 2> to_reference;
  std::vector<Vector2> directions;
  std::vector<Term> terms;
};
} // namespace fulmar::internal
