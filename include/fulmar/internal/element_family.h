#pragma once

#include <fulmar/internal/shape_table.h>

#include <deal.II/base/quadrature.h>
#include <deal.II/hp/fe_collection.h>

#include <functional>
#include <map>

namespace fulmar::internal
{
/// One scalar element at the points of one quadrature rule, on the reference cell.
template <int dim>
struct CellTables
{
  dealii::Quadrature<dim> quadrature;
  ShapeTable values;

  /// Row q dim + d is the derivative by the d-th reference coordinate at point q.
  ShapeTable gradients;

  /// Takes values at the points to the coefficients of their L2 projection, by `integrate`.
  ShapeTable projector;
};

/**
 * Discontinuous elements of degree 0, 1, 2, ... for the dim + 2 components of a state, and their
 * tables, which are made on first use and serve every mesh. The active FE index is the degree.
 */
template <int dim>
class ElementFamily
{
public:
  using MakeElement = std::function<std::unique_ptr<dealii::FiniteElement<dim>>(unsigned int)>;

  /// `make_element` gives the scalar element of a degree: any discontinuous dealii::FE_Poly.
  ElementFamily(const MakeElement &make_element, unsigned int max_degree);

  unsigned int max_degree() const { return systems.size() - 1; }

  const dealii::hp::FECollection<dim> &collection() const { return systems; }

  const dealii::FiniteElement<dim> &scalar_element(const unsigned int degree) const
  {
    return systems[degree].base_element(0);
  }

  ShapeTable values_at(unsigned int degree, const std::vector<dealii::Point<dim>> &points) const;

  const CellTables<dim> &cell_tables(unsigned int degree, unsigned int quadrature_degree) const;

  /// The table that `make` returned when this key was first seen.
  const ShapeTable &face_table(const std::array<unsigned int, 5> &key,
                               const std::function<ShapeTable()> &make) const;

  /// The L2 projection on the reference cell between two degrees, as a matrix stored by columns.
  const std::vector<double> &degree_change(unsigned int from, unsigned int to) const;

private:
  dealii::hp::FECollection<dim> systems;
  mutable std::map<std::array<unsigned int, 2>, CellTables<dim>> cached_cell_tables;
  mutable std::map<std::array<unsigned int, 5>, ShapeTable> cached_face_tables;
  mutable std::map<std::array<unsigned int, 2>, std::vector<double>> cached_degree_changes;
};

/// The family of orthonormal_element().
template <int dim = 2>
std::shared_ptr<const ElementFamily<dim>> orthonormal_family(unsigned int max_degree);
} // namespace fulmar::internal
