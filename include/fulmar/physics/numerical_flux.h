#pragma once

#include <fulmar/base/registry.h>
#include <fulmar/physics/gas.h>

namespace fulmar
{
/// How a flux \f$H = M_+ w_+ + M_- w_-\f$ is linearised.
enum class Linearization
{
  /// The exact derivative.
  jacobian,
  /// The matrices \f$M_\pm\f$, frozen (Dolejší and Roskovec).
  flux_matrix
};

/// A consistent and conservative approximation of the flux through a face.
template <int dim>
class NumericalFlux
{
public:
  virtual ~NumericalFlux() = default;

  /// The unit normal points from the inner state to the outer.
  virtual State<dim> value(const State<dim> &inner, const State<dim> &outer,
                           const Direction<dim> &normal) const = 0;

  /// The derivatives by the inner and by the outer state.
  virtual std::array<StateMatrix<dim>, 2> linearize(const State<dim> &inner,
                                                    const State<dim> &outer,
                                                    const Direction<dim> &normal,
                                                    Linearization linearization) const = 0;
};
} // namespace fulmar

namespace fulmar::internal
{
template <int dim>
const Registry<NumericalFlux<dim>, const Gas<dim> &> &numerical_fluxes();
} // namespace fulmar::internal
