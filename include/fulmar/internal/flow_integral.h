#pragma once

#include <fulmar/internal/roughness_test.h>
#include <fulmar/physics/functional.h>

namespace fulmar::internal
{
/// Density, velocity and pressure, in that order.
template <int dim, typename Number = double>
using Primitives = PointVector<n_equations<dim>, Number>;

/// A function of the primitives, and its derivatives by them.
template <int dim>
struct PrimitiveDerivative
{
  double value = 0;
  Primitives<dim> by{};
};

/**
 * The integral of a function of density, velocity and pressure. On a solid boundary it gets the
 * tangential velocity and the pressure of the wall's flux, so a function of the pressure is adjoint
 * consistent.
 */
template <int dim>
class FlowIntegral : public Functional<dim>
{
public:
  using Integrand = typename Functional<dim>::Integrand;
  /// In the volume the point has no normal.
  using Formula =
      std::function<PrimitiveDerivative<dim>(const Primitives<dim> &, const BoundaryPoint<dim> &)>;

  /// Without boundaries it is over the volume.
  FlowIntegral(const Gas<dim> &gas, Formula formula, BoundaryIds boundaries = {});

  bool acts_on(dealii::types::boundary_id boundary) const override
  {
    return boundaries.count(boundary) != 0;
  }
  Integrand integrand(const State<dim> &w, const State<dim> &flux,
                      const BoundaryPoint<dim> &point) const override;
  bool acts_on_volume() const override { return boundaries.empty(); }
  Integrand volume_integrand(const State<dim> &w, const dealii::Point<dim> &position) const override
  {
    return integrand(w, {}, {position, {}});
  }

  /// Set where the formula is a user's text.
  RoughnessTest<dim> roughness;

private:
  Gas<dim> gas;
  Formula formula;
  BoundaryIds boundaries;
};
} // namespace fulmar::internal
