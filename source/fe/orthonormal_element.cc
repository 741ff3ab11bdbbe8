#include "orthonormal_element.h"

#include "orthonormal_basis.h"
#include "simplex_polynomials.h"

namespace fulmar::internal
{
template <int dim>
ModalElement<dim> orthonormal_element(const unsigned int degree)
{
  const auto evaluate = [degree](const dealii::Point<dim> &point, std::vector<double> &values,
                                 std::vector<dealii::Tensor<1, dim>> &gradients)
  {
    orthonormal_values(degree, point, values.data());
    orthonormal_gradients(degree, point, gradients.data());
  };
  return {SimplexPolynomials<dim>(degree, n_simplex_modes<dim>(degree), evaluate),
          dealii::ReferenceCells::get_simplex<dim>(), degree};
}

template ModalElement<2> orthonormal_element<2>(unsigned int);
template ModalElement<3> orthonormal_element<3>(unsigned int);
} // namespace fulmar::internal
