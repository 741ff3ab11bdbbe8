#include <fulmar/physics/functional.h>

namespace fulmar::internal
{
namespace
{
template <int dim>
class ScaledFunctional : public Functional<dim>
{
public:
  using Integrand = typename Functional<dim>::Integrand;

  ScaledFunctional(const double factor, std::shared_ptr<const Functional<dim>> functional)
      : factor(factor), functional(std::move(functional))
  {
  }

  bool acts_on(const dealii::types::boundary_id boundary) const override
  {
    return functional->acts_on(boundary);
  }
  bool acts_on_volume() const override { return functional->acts_on_volume(); }

  Integrand integrand(const State<dim> &w, const State<dim> &flux,
                      const BoundaryPoint<dim> &point) const override
  {
    return multiple(functional->integrand(w, flux, point));
  }

  Integrand volume_integrand(const State<dim> &w, const dealii::Point<dim> &position) const override
  {
    return multiple(functional->volume_integrand(w, position));
  }

private:
  Integrand multiple(const Integrand &term) const
  {
    return {factor * term.value, scaled(factor, term.by_state), scaled(factor, term.by_flux)};
  }

  double factor;
  std::shared_ptr<const Functional<dim>> functional;
};
} // namespace

template <int dim>
std::shared_ptr<const Functional<dim>>
scaled_functional(const double factor, std::shared_ptr<const Functional<dim>> functional)
{
  return std::make_shared<ScaledFunctional<dim>>(factor, std::move(functional));
}

template std::shared_ptr<const Functional<2>>
scaled_functional(double, std::shared_ptr<const Functional<2>>);
template std::shared_ptr<const Functional<3>>
scaled_functional(double, std::shared_ptr<const Functional<3>>);
} // namespace fulmar::internal
