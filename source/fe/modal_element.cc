#include "modal_element.h"

namespace fulmar::internal
{
namespace
{
/// The unknowns of each vertex, line, and so on up to the cell.
template <int dim>
std::vector<unsigned int> interior_unknowns(const unsigned int n)
{
  std::vector<unsigned int> by_dimension(dim + 1);
  by_dimension[dim] = n;
  return by_dimension;
}
} // namespace

template <int dim>
ModalElement<dim>::ModalElement(const dealii::ScalarPolynomialsBase<dim> &polynomials,
                                const ReferenceCell<dim> &cell, const unsigned int degree)
    : dealii::FE_Poly<dim>(polynomials,
                           dealii::FiniteElementData<dim>(interior_unknowns<dim>(polynomials.n()),
                                                          cell, 1, degree,
                                                          dealii::FiniteElementData<dim>::L2),
                           {true}, {dealii::ComponentMask(1, true)})
{
}

template <int dim>
std::string ModalElement<dim>::get_name() const
{
  return "ModalElement(" + this->get_poly_space().name() + ", " + std::to_string(this->degree) +
         ")";
}

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> ModalElement<dim>::clone() const
{
  return std::make_unique<ModalElement>(*this);
}

template <int dim>
dealii::FiniteElementDomination::Domination
ModalElement<dim>::compare_for_domination(const dealii::FiniteElement<dim> &other,
                                          const unsigned int codim) const
{
  using namespace dealii::FiniteElementDomination;
  if (codim > 0)
    return no_requirements;
  if (this->degree == other.degree)
    return either_element_can_dominate;
  return this->degree < other.degree ? this_element_dominates : other_element_dominates;
}

template class ModalElement<2>;
template class ModalElement<3>;
} // namespace fulmar::internal
