#include "orthonormal_basis.h"

#include <Sacado_Fad_SFad.hpp>

namespace fulmar::internal
{
namespace
{
/**
 * The basis in homogeneous coordinates: `one` is 1 for the polynomials and 0 for their leading
 * terms. The recurrences never divide by 1 - eta.
 */
template <typename Number, typename Store>
void dubiner(const unsigned int degree, const Number &xi, const Number &eta, const double one,
             const Store &store)
{
  const Number across = 2 * xi + eta - one;
  const Number width_square = (one - eta) * (one - eta);
  const Number height = 2 * eta - one;

  Number legendre = 1.;
  Number previous_legendre = 0.;
  for (unsigned int i = 0; i <= degree; ++i)
  {
    const double alpha = 2. * i + 1;
    Number current = legendre;
    Number previous = 0.;
    for (unsigned int j = 0; i + j <= degree; ++j)
    {
      const unsigned int total = i + j;
      store(total * (total + 1) / 2 + j, Number(std::sqrt(alpha * (2 * total + 2)) * current));

      const double s = 2 * j + alpha;
      const double scale = 1 / (2 * (j + 1) * (j + 1 + alpha) * s);
      const Number next = (s + 1) * scale * ((s + 2) * s * height + alpha * alpha * one) * current -
                          (2 * j * (j + alpha) * (s + 2) * scale * one) * previous;
      previous = current;
      current = next;
    }

    const Number next =
        (alpha * across * legendre - double(i) * width_square * previous_legendre) / (i + 1.);
    previous_legendre = legendre;
    legendre = next;
  }
}
} // namespace

void orthonormal_values(const unsigned int degree, const Point2 &point, double *values)
{
  dubiner(degree, point[0], point[1], 1,
          [&](const unsigned int i, const double value) { values[i] = value; });
}

void orthonormal_gradients(const unsigned int degree, const Point2 &point, Vector2 *gradients)
{
  using Number = Sacado::Fad::SFad<double, 2>;
  dubiner(degree, Number(2, 0, point[0]), Number(2, 1, point[1]), 1,
          [&](const unsigned int i, const Number &value) {
            gradients[i] = Vector2({value.dx(0), value.dx(1)});
          });
}

void orthonormal_leading_terms(const unsigned int degree, const Vector2 &direction, double *values)
{
  dubiner(degree, direction[0], direction[1], 0,
          [&](const unsigned int i, const double value) { values[i] = value; });
}
} // namespace fulmar::internal
