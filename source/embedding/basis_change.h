#pragma once

#include <fulmar/internal/element_family.h>

namespace fulmar::internal
{
/// The hierarchical family for these elements, and one degree more. Throws InputError.
template <int dim>
std::shared_ptr<const ElementFamily<dim>>
matching_family(const dealii::hp::FECollection<dim> &elements);

/// How an application's element is written in a family's basis. Matrices are stored by columns.
template <int dim>
struct BasisChange
{
  /// Throws InputError unless each component spans what the family does at the element's degree.
  BasisChange(const dealii::FiniteElement<dim> &element, const ElementFamily<dim> &family);

  unsigned int degree;

  /// Of each component.
  unsigned int n_functions;

  /// The element's shape functions, component after component. The matrices take them so.
  std::vector<unsigned int> shape_functions;

  /// For each component the matrix T that takes the element's coefficients to the family's.
  std::array<std::vector<double>, n_equations<dim>> forward;
  std::array<std::vector<double>, n_equations<dim>> transposed;
  std::array<std::vector<double>, n_equations<dim>> inverse;
};
} // namespace fulmar::internal
