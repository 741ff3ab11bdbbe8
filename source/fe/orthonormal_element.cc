#include <fulmar/fe/orthonormal_basis.h>
#include <fulmar/fe/orthonormal_element.h>

#include "triangle_polynomials.h"

namespace fulmar::internal
{
OrthonormalElement::OrthonormalElement(const unsigned int degree)
    : FE_Poly<2>(TrianglePolynomials(degree, n_triangle_modes(degree),
                                     [degree](const Point2 &point, std::vector<double> &values,
                                              std::vector<Vector2> &gradients)
                                     {
                                       orthonormal_values(degree, point, values.data());
                                       orthonormal_gradients(degree, point, gradients.data());
                                     }),
                 dealii::FiniteElementData<2>({0, 0, n_triangle_modes(degree)},
                                              dealii::ReferenceCells::Triangle, 1, degree, L2),
                 {true}, {dealii::ComponentMask(1, true)})
{
}

std::string OrthonormalElement::get_name() const
{
  return "OrthonormalElement(" + std::to_string(degree) + ")";
}

std::unique_ptr<dealii::FiniteElement<2>> OrthonormalElement::clone() const
{
  return std::make_unique<OrthonormalElement>(*this);
}

dealii::FiniteElementDomination::Domination
OrthonormalElement::compare_for_domination(const dealii::FiniteElement<2> &other,
                                           const unsigned int codim) const
{
  using namespace dealii::FiniteElementDomination;
  if (codim > 0)
    return no_requirements;
  if (degree == other.degree)
    return either_element_can_dominate;
  return degree < other.degree ? this_element_dominates : other_element_dominates;
}
} // namespace fulmar::internal
