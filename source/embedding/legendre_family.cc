#include "legendre_family.h"

#include <deal.II/base/polynomial_space.h>
#include <deal.II/base/tensor_product_polynomials.h>
#include <deal.II/fe/fe_poly.h>

#include <numeric>

namespace fulmar::internal
{
namespace
{
/// The places of the functions in deal.II's lexicographic order, sorted by degree.
template <int dim>
std::vector<unsigned int> order_by_degree(const PolynomialSpan span, const unsigned int degree)
{
  std::vector<std::pair<unsigned int, unsigned int>> keys;
  for (unsigned int k = 0; k < dealii::Utilities::fixed_power<dim>(degree + 1); ++k)
  {
    unsigned int sum = 0;
    unsigned int largest = 0;
    for (unsigned int rest = k; rest > 0; rest /= degree + 1)
    {
      sum += rest % (degree + 1);
      largest = std::max(largest, rest % (degree + 1));
    }
    if (const unsigned int own = span == PolynomialSpan::total_degree ? sum : largest;
        own <= degree)
      keys.emplace_back(own, sum);
  }

  std::vector<unsigned int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](const unsigned int a, const unsigned int b) { return keys[a] < keys[b]; });
  return order;
}

template <int dim>
class LegendreElement : public dealii::FE_Poly<dim>
{
public:
  using Identities = std::vector<std::pair<unsigned int, unsigned int>>;

  LegendreElement(const dealii::ScalarPolynomialsBase<dim> &polynomials, const unsigned int degree)
      : dealii::FE_Poly<dim>(polynomials, interior_unknowns(polynomials.n(), degree), {true},
                             {dealii::ComponentMask(1, true)})
  {
  }

  std::string get_name() const override
  {
    return "LegendreElement(" + std::to_string(this->degree) + ")";
  }

  std::unique_ptr<dealii::FiniteElement<dim>> clone() const override
  {
    return std::make_unique<LegendreElement>(*this);
  }

  dealii::FiniteElementDomination::Domination
  compare_for_domination(const dealii::FiniteElement<dim> &other,
                         const unsigned int codim) const override
  {
    using namespace dealii::FiniteElementDomination;
    if (codim > 0)
      return no_requirements;
    if (this->degree == other.degree)
      return either_element_can_dominate;
    return this->degree < other.degree ? this_element_dominates : other_element_dominates;
  }

  bool hp_constraints_are_implemented() const override { return true; }

  Identities hp_vertex_dof_identities(const dealii::FiniteElement<dim> & /*other*/) const override
  {
    return {};
  }

  Identities hp_line_dof_identities(const dealii::FiniteElement<dim> & /*other*/) const override
  {
    return {};
  }

  Identities hp_quad_dof_identities(const dealii::FiniteElement<dim> & /*other*/,
                                    const unsigned int /*face*/) const override
  {
    return {};
  }

private:
  static dealii::FiniteElementData<dim> interior_unknowns(const unsigned int n,
                                                          const unsigned int degree)
  {
    std::vector<unsigned int> by_dimension(dim + 1);
    by_dimension[dim] = n;
    return {by_dimension, 1, degree, dealii::FiniteElementData<dim>::L2};
  }
};
} // namespace

template <int dim>
std::shared_ptr<const ElementFamily<dim>> legendre_family(const PolynomialSpan span,
                                                          const unsigned int max_degree)
{
  const auto make_element = [span](const unsigned int degree)
  {
    const auto element_of = [&](auto polynomials)
    {
      polynomials.set_numbering(order_by_degree<dim>(span, degree));
      return std::make_unique<LegendreElement<dim>>(polynomials, degree);
    };
    const auto factors = dealii::Polynomials::Legendre::generate_complete_basis(degree);
    return span == PolynomialSpan::total_degree
               ? element_of(dealii::PolynomialSpace<dim>(factors))
               : element_of(dealii::TensorProductPolynomials<dim>(factors));
  };
  return std::make_shared<ElementFamily<dim>>(make_element, max_degree);
}

template std::shared_ptr<const ElementFamily<2>> legendre_family<2>(PolynomialSpan, unsigned int);
} // namespace fulmar::internal
