#pragma once

#include <fulmar/internal/loose_tetrahedron.h>

#include <vector>

namespace fulmar::internal
{
/// The barycentric coordinates \f$(1 - \xi - \eta - \ldots, \xi, \eta, \ldots)\f$ of a unit point.
template <int dim>
std::array<double, dim + 1> barycentric(const dealii::Point<dim> &unit_point)
{
  std::array<double, dim + 1> weights{{1}};
  for (unsigned int d = 0; d < dim; ++d)
    weights[0] -= weights[d + 1] = unit_point[d];
  return weights;
}

/**
 * Bernstein's polynomials \f$\binom{n}{\alpha} \lambda^\alpha\f$ on the unit triangle or
 * tetrahedron. They have the order of the points \f$\alpha / n\f$ of MeshElement::nodes.
 */
template <int dim>
class BernsteinBasis
{
public:
  using Powers = std::array<unsigned int, dim + 1>;

  /// A polynomial's value, and its derivative by each unit coordinate.
  struct Jet
  {
    Vector3 value;
    std::array<Vector3, dim> slopes;
  };

  static constexpr unsigned int max_degree = dim == 2 ? 8 : 12;
  static constexpr unsigned int max_interpolated_degree = dim == 2 ? 8 : 5;

  static const BernsteinBasis &of_degree(unsigned int degree);

  unsigned int size() const { return powers.size(); }

  unsigned int index(const Powers &wanted) const { return indices[key(wanted)]; }

  /// The sum of two polynomials' keys is that of their product, among those of its degree.
  static unsigned int key(const Powers &of);

  dealii::Point<dim> lattice_point(unsigned int i) const;

  void values(const dealii::Point<dim> &unit_point, double *result) const;

  /// Of the polynomial with these coefficients, whose degree is at least 1.
  Jet evaluate(const std::vector<Vector3> &controls, const dealii::Point<dim> &unit_point) const;

  /// The coefficients of the polynomial with these values at the lattice points.
  std::vector<Vector3> interpolate(const std::vector<Vector3> &nodes) const;

  unsigned int degree;
  std::vector<Powers> powers;
  std::vector<double> multinomials;

  /// By key().
  std::vector<unsigned int> indices;

  /// For each polynomial of one degree less, the index of its product with each coordinate.
  std::vector<Powers> raised;

private:
  explicit BernsteinBasis(unsigned int degree);

  /// By rows.
  std::vector<double> interpolation;
};
} // namespace fulmar::internal
