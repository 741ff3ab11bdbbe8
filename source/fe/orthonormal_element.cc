#include "orthonormal_element.h"

#include "orthonormal_basis.h"
#include "triangle_polynomials.h"

namespace fulmar::internal
{
ModalElement<2> orthonormal_element(const unsigned int degree)
{
  const auto evaluate =
      [degree](const Point2 &point, std::vector<double> &values, std::vector<Vector2> &gradients)
  {
    orthonormal_values(degree, point, values.data());
    orthonormal_gradients(degree, point, gradients.data());
  };
  return {TrianglePolynomials(degree, n_triangle_modes(degree), evaluate),
          dealii::ReferenceCells::Triangle, degree};
}
} // namespace fulmar::internal
