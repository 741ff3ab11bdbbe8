#pragma once

#include <fulmar/internal/euler_problem.h>

namespace fulmar::internal
{
/// A residual at a cell's quadrature points, followed by its faces' as in evaluate_everywhere().
template <int dim>
using PointResiduals = std::vector<State<dim>>;

/// The residuals in strong form, cell by cell. Both vectors must have their ghosts.
template <int dim>
class StrongResiduals
{
public:
  StrongResiduals(const Discretization<dim> &discretization, const Vector &w);

  /// \f$s - \nabla \cdot f(w)\f$ in the cell and \f$f(w) \cdot n - H\f$ on its faces.
  PointResiduals<dim> primal(const SpaceCell<dim> &cell) const;

  /**
   * \f$g'(w) + s'(w)^T z + \sum_d A_d^T \partial_d z\f$ in the cell, \f$-(\partial H / \partial
   * w)^T [z]\f$ on interior faces, and \f$j'(w) - (\partial H / \partial w)^T z\f$ on the boundary.
   */
  PointResiduals<dim> adjoint(const SpaceCell<dim> &cell, const Functional<dim> &functional,
                              const Vector &z, Linearization linearization) const;

private:
  Discretization<dim> discretization;
  const Vector &w;
  double lift;
};

/// The L2 norms of each component of such point values: over the cell, and over its boundary.
template <int dim>
std::array<State<dim>, 2> volume_and_boundary_norms(const HpSpace<dim> &space,
                                                    const SpaceCell<dim> &cell,
                                                    const std::vector<State<dim>> &values);
} // namespace fulmar::internal
