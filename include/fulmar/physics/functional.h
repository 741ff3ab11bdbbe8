#pragma once

#include <fulmar/physics/boundary_condition.h>
#include <fulmar/physics/free_stream.h>

#include <deal.II/base/types.h>

#include <set>

namespace fulmar
{
using BoundaryIds = std::set<dealii::types::boundary_id>;

/**
 * An output \f$J = \int j(w, H) dS + \int g(w) dV\f$ over some boundaries and the domain. It may
 * depend on the boundary's numerical flux H: a force taken from H is adjoint consistent with every
 * wall treatment.
 */
template <int dim>
class Functional
{
public:
  /// A value of j or g, and its derivatives.
  struct Integrand
  {
    double value = 0;
    State<dim> by_state{};
    State<dim> by_flux{};
  };

  virtual ~Functional() = default;

  virtual bool acts_on(dealii::types::boundary_id /*boundary*/) const { return false; }
  virtual Integrand integrand(const State<dim> & /*w*/, const State<dim> & /*flux*/,
                              const BoundaryPoint<dim> & /*point*/) const
  {
    return {};
  }

  virtual bool acts_on_volume() const { return false; }
  virtual Integrand volume_integrand(const State<dim> & /*w*/,
                                     const dealii::Point<dim> & /*position*/) const
  {
    return {};
  }

  /// Whether the output is the root of the integral over the domain's volume, and not the integral.
  virtual bool is_root_mean_square() const { return false; }
};
} // namespace fulmar

namespace fulmar::internal
{
/// A multiple of a functional.
template <int dim>
std::shared_ptr<const Functional<dim>>
scaled_functional(double factor, std::shared_ptr<const Functional<dim>> functional);
} // namespace fulmar::internal
