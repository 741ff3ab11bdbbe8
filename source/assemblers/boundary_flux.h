#pragma once

#include <fulmar/internal/euler_problem.h>

#include "composite_rule.h"

namespace fulmar::internal
{
/**
 * A boundary condition at the quadrature points of one face. Where its data are rough, the flux at
 * point q is \f$\int L_q H(w_q, x) \,dS / \int L_q \,dS\f$, by a CompositeRule.
 */
template <int dim>
class BoundaryFlux
{
public:
  BoundaryFlux(const Discretization<dim> &discretization, const SpaceFace<dim> &face,
               const double lift)
      : condition(discretization.condition(face)), face(face), lift(lift),
        rule(CompositeRule<dim>::resolving(discretization.data_roughness(face), face.points,
                                           dim - 1))
  {
  }

  State<dim> value(const unsigned int q, const State<dim> &w) const
  {
    return mean(q, [&](const BoundaryPoint<dim> &point) { return condition.flux(w, point); });
  }

  StateMatrix<dim> linearize(const unsigned int q, const State<dim> &w,
                             const Linearization linearization) const
  {
    return mean(q, [&](const BoundaryPoint<dim> &point)
                { return condition.linearize(w, point, linearization); });
  }

private:
  template <typename Term>
  auto mean(const unsigned int q, const Term &term) const
  {
    if (!rule)
      return term(boundary_point(face.points[q], lift));
    decltype(term({})) sum{};
    for (unsigned int k = 0; k < rule->points().size(); ++k)
    {
      const FacePoint<dim> &point = rule->points()[k];
      add(sum, rule->lagrange_values(k)[q] * point.weight / face.points[q].weight,
          term(boundary_point(point, lift)));
    }
    return sum;
  }

  const BoundaryCondition<dim> &condition;
  const SpaceFace<dim> &face;
  double lift;
  std::optional<CompositeRule<dim>> rule;
};
} // namespace fulmar::internal
