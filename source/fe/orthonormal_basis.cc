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

/// Steps through \f$t^n P_n^{(\alpha,0)}(2x/t - 1)\f$, times a first value.
template <typename Number>
struct ScaledJacobi
{
  ScaledJacobi(const double alpha, const Number &x, const Number &t, const Number &first)
      : alpha(alpha), centred(2 * x - t), t(t), value(first), previous(0.)
  {
  }

  void advance()
  {
    const double s = 2 * n + alpha;
    const double scale = n == 0 ? 0 : 1 / (2 * (n + 1) * (n + 1 + alpha) * s);
    const Number next =
        n == 0 ? Number(((alpha + 2) * centred + alpha * t) * value / 2.)
               : Number((s + 1) * scale * ((s + 2) * s * centred + alpha * alpha * t) * value -
                        2 * n * (n + alpha) * (s + 2) * scale * t * t * previous);
    previous = value;
    value = next;
    ++n;
  }

  double alpha;
  Number centred;
  Number t;
  Number value;
  Number previous;
  unsigned int n = 0;
};

/// `one` is as for triangles.
template <typename Number, typename Store>
void dubiner(const unsigned int degree, const std::array<Number, 3> &x, const double one,
             const Store &store)
{
  using Factor = ScaledJacobi<Number>;
  for (Factor i(0, x[0], one - x[1] - x[2], 1.); i.n <= degree; i.advance())
    for (Factor j(2 * i.n + 1, x[1], one - x[2], i.value); i.n + j.n <= degree; j.advance())
      for (Factor k(2 * (i.n + j.n + 1), x[2], one, j.value); i.n + j.n + k.n <= degree;
           k.advance())
      {
        const unsigned int total = i.n + j.n + k.n;
        const unsigned int rest = j.n + k.n;
        store(total * (total + 1) * (total + 2) / 6 + rest * (rest + 1) / 2 + k.n,
              Number(std::sqrt(j.alpha * k.alpha * (2 * total + 3)) * k.value));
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

void orthonormal_values(const unsigned int degree, const Point3 &point, double *values)
{
  dubiner<double>(degree, {{point[0], point[1], point[2]}}, 1,
                  [&](const unsigned int i, const double value) { values[i] = value; });
}

void orthonormal_gradients(const unsigned int degree, const Point3 &point, Vector3 *gradients)
{
  using Number = Sacado::Fad::SFad<double, 3>;
  dubiner<Number>(degree,
                  {{Number(3, 0, point[0]), Number(3, 1, point[1]), Number(3, 2, point[2])}}, 1,
                  [&](const unsigned int i, const Number &value) {
                    gradients[i] = Vector3({value.dx(0), value.dx(1), value.dx(2)});
                  });
}

void orthonormal_leading_terms(const unsigned int degree, const Vector3 &direction, double *values)
{
  dubiner<double>(degree, {{direction[0], direction[1], direction[2]}}, 0,
                  [&](const unsigned int i, const double value) { values[i] = value; });
}
} // namespace fulmar::internal
