#include "walls.h"

namespace fulmar::internal
{
namespace
{
/// Takes `times` the normal momentum away. The map is symmetric, so it serves rows too.
template <int dim>
State<dim> less_normal_momentum(State<dim> w, const Direction<dim> &normal, const double times)
{
  double normal_momentum = 0;
  for (int d = 0; d < dim; ++d)
    normal_momentum += w[1 + d] * normal[d];
  for (int d = 0; d < dim; ++d)
    w[1 + d] -= times * normal_momentum * normal[d];
  return w;
}

/// \f$H_b = (0, p(w_t)\, n, 0)\f$, where \f$w_t\f$ has no normal momentum
/// (arXiv:2007.06840, 4.2.1).
template <int dim>
class BoundaryValueWall : public BoundaryCondition<dim>
{
public:
  BoundaryValueWall(const Gas<dim> &gas, const std::shared_ptr<const NumericalFlux<dim>> & /*flux*/)
      : gas(gas)
  {
  }

  State<dim> flux(const State<dim> &w, const BoundaryPoint<dim> &point) const override
  {
    const double pressure = gas.pressure(less_normal_momentum<dim>(w, point.normal, 1));
    State<dim> result{};
    for (int d = 0; d < dim; ++d)
      result[1 + d] = pressure * point.normal[d];
    return result;
  }

  // The pressure is homogeneous of degree one, so its flux matrix is its Jacobian.
  StateMatrix<dim> linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                             const Linearization /*linearization*/) const override
  {
    const State<dim> by_state =
        gas.pressure_derivative(less_normal_momentum<dim>(w, point.normal, 1));
    StateMatrix<dim> result{};
    for (int d = 0; d < dim; ++d)
      result[1 + d] = scaled(point.normal[d], by_state);
    return result;
  }

  bool is_solid() const override { return true; }

private:
  Gas<dim> gas;
};

/// \f$H_b = H(w, w_m, n)\f$, where \f$w_m\f$ has the normal momentum reversed
/// (arXiv:2007.06840, 4.2.2).
template <int dim>
class MirrorWall : public BoundaryCondition<dim>
{
public:
  MirrorWall(const Gas<dim> & /*gas*/, const std::shared_ptr<const NumericalFlux<dim>> &flux)
      : numerical_flux(flux)
  {
  }

  State<dim> flux(const State<dim> &w, const BoundaryPoint<dim> &point) const override
  {
    return numerical_flux->value(w, less_normal_momentum<dim>(w, point.normal, 2), point.normal);
  }

  StateMatrix<dim> linearize(const State<dim> &w, const BoundaryPoint<dim> &point,
                             const Linearization linearization) const override
  {
    auto [result, by_mirror] = numerical_flux->linearize(
        w, less_normal_momentum<dim>(w, point.normal, 2), point.normal, linearization);
    for (int c = 0; c < n_equations<dim>; ++c)
      add(result[c], 1, less_normal_momentum<dim>(by_mirror[c], point.normal, 2));
    return result;
  }

  bool is_solid() const override { return true; }

private:
  std::shared_ptr<const NumericalFlux<dim>> numerical_flux;
};
} // namespace

template <int dim>
const WallRegistry<dim> &walls()
{
  static const auto registry = []
  {
    WallRegistry<dim> treatments("wall treatment");
    treatments.template add<BoundaryValueWall<dim>>("boundary value");
    treatments.template add<MirrorWall<dim>>("mirror");
    return treatments;
  }();
  return registry;
}

template const WallRegistry<2> &walls<2>();
template const WallRegistry<3> &walls<3>();
} // namespace fulmar::internal
