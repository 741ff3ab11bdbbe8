#include "tensor_family.h"

#include <deal.II/base/polynomial_space.h>
#include <deal.II/base/tensor_product_polynomials.h>

#include <numeric>

#include "modal_element.h"

namespace fulmar::internal
{
namespace
{
/// The modes of a degree in deal.II's order, in which the first power runs fastest.
template <int dim>
struct LexicographicModes
{
  LexicographicModes(const PolynomialSpan span, const unsigned int degree)
  {
    std::vector<std::pair<unsigned int, unsigned int>> keys;
    for (unsigned int k = 0; k < dealii::Utilities::fixed_power<dim>(degree + 1); ++k)
    {
      ModePowers<dim> mode;
      for (unsigned int d = 0, rest = k; d < dim; ++d, rest /= degree + 1)
        mode[d] = rest % (degree + 1);
      const unsigned int sum = std::accumulate(mode.begin(), mode.end(), 0u);
      const unsigned int own_degree =
          span == PolynomialSpan::total_degree ? sum : *std::max_element(mode.begin(), mode.end());
      if (own_degree <= degree)
      {
        by_degree.push_back(powers.size());
        powers.push_back(mode);
        keys.emplace_back(own_degree, sum);
      }
    }
    std::stable_sort(by_degree.begin(), by_degree.end(),
                     [&](const unsigned int a, const unsigned int b) { return keys[a] < keys[b]; });
  }

  std::vector<ModePowers<dim>> powers;

  /// Their indices in the hierarchical order.
  std::vector<unsigned int> by_degree;
};
} // namespace

template <int dim>
std::vector<ModePowers<dim>> legendre_modes(const PolynomialSpan span, const unsigned int degree)
{
  const LexicographicModes<dim> modes(span, degree);
  std::vector<ModePowers<dim>> result;
  result.reserve(modes.powers.size());
  for (const unsigned int index : modes.by_degree)
    result.push_back(modes.powers[index]);
  return result;
}

template <int dim>
std::shared_ptr<const ElementFamily<dim>> legendre_family(const PolynomialSpan span,
                                                          const unsigned int max_degree)
{
  const auto make_element = [span](const unsigned int degree)
  {
    const auto element_of = [&](auto polynomials)
    {
      polynomials.set_numbering(LexicographicModes<dim>(span, degree).by_degree);
      return std::make_unique<ModalElement<dim>>(
          polynomials, dealii::ReferenceCells::get_hypercube<dim>(), degree);
    };
    const auto factors = dealii::Polynomials::Legendre::generate_complete_basis(degree);
    return span == PolynomialSpan::total_degree
               ? element_of(dealii::PolynomialSpace<dim>(factors))
               : element_of(dealii::TensorProductPolynomials<dim>(factors));
  };
  return std::make_shared<ElementFamily<dim>>(make_element, max_degree);
}

template std::vector<ModePowers<2>> legendre_modes<2>(PolynomialSpan, unsigned int);
template std::vector<ModePowers<3>> legendre_modes<3>(PolynomialSpan, unsigned int);
template std::shared_ptr<const ElementFamily<2>> legendre_family<2>(PolynomialSpan, unsigned int);
template std::shared_ptr<const ElementFamily<3>> legendre_family<3>(PolynomialSpan, unsigned int);
} // namespace fulmar::internal
