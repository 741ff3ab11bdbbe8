#pragma once

#include <fulmar/physics/boundary_condition.h>
#include <fulmar/physics/free_stream.h>

#include <deal.II/base/types.h>

namespace fulmar::internal
{
/**
 * An output \f$J = \int j(w, H) dS\f$ over some boundaries. It may depend on the boundary's
 * numerical flux H: a force taken from H is adjoint consistent with every wall treatment.
 */
template <int dim>
class Functional
{
public:
  struct Integrand
  {
    double value = 0;
    State<dim> by_state{};
    State<dim> by_flux{};
  };

  virtual ~Functional() = default;

  virtual bool acts_on(dealii::types::boundary_id boundary) const = 0;

  virtual Integrand integrand(const State<dim> &w, const State<dim> &flux,
                              const BoundaryPoint<dim> &point) const = 0;
};

/// What a force coefficient is taken of.
template <int dim>
struct ForceDefinition
{
  FreeStream<dim> free_stream;
  dealii::types::boundary_id wall = 0;

  /// False takes the pressure of the inner state, which is not adjoint consistent.
  bool from_wall_flux = true;
};

/// "lift", "drag" and "moment" (nose up, about the z axis), of the pressure above the free
/// stream's.
template <int dim>
const Registry<Functional<dim>, const ForceDefinition<dim> &> &functionals();
} // namespace fulmar::internal
