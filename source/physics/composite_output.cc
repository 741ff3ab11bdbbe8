#include "composite_output.h"

namespace fulmar::internal
{
namespace
{
/// Of integrals over the same boundaries.
template <int dim>
class WeightedSum : public Functional<dim>
{
public:
  using Integrand = typename Functional<dim>::Integrand;

  bool acts_on(const dealii::types::boundary_id boundary) const override
  {
    return terms[0].second->acts_on(boundary);
  }

  Integrand integrand(const State<dim> &w, const State<dim> &flux,
                      const BoundaryPoint<dim> &point) const override
  {
    Integrand sum;
    for (const auto &[weight, integral] : terms)
    {
      const Integrand term = integral->integrand(w, flux, point);
      sum.value += weight * term.value;
      add(sum.by_state, weight, term.by_state);
      add(sum.by_flux, weight, term.by_flux);
    }
    return sum;
  }

  std::vector<std::pair<double, std::shared_ptr<const Functional<dim>>>> terms;
};
} // namespace

template <int dim>
auto CompositeOutput<dim>::value(
    const std::function<double(const Functional<dim> &)> &evaluate) const -> Number
{
  PointVector<most_integrals> values{};
  for (std::size_t k = 0; k < integrals.size(); ++k)
    values[k] = evaluate(*integrals[k]);
  return formula(variables<most_integrals>(values));
}

template <int dim>
std::shared_ptr<const Functional<dim>> CompositeOutput<dim>::tangent(const Number &value) const
{
  const auto sum = std::make_shared<WeightedSum<dim>>();
  for (std::size_t k = 0; k < integrals.size(); ++k)
    sum->terms.emplace_back(value.dx(k), integrals[k]);
  return sum;
}

template class CompositeOutput<2>;
template class CompositeOutput<3>;
} // namespace fulmar::internal
