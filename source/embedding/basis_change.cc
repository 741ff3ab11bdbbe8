#include "basis_change.h"

#include <fulmar/base/errors.h>

#include <deal.II/lac/full_matrix.h>

#include <numeric>

#include "algebra/kernels/dense.h"
#include "fe/tensor_family.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
[[noreturn]] void refuse_element(const dealii::FiniteElement<dim> &element,
                                 const std::string &reason)
{
  throw InputError("The element " + element.get_name() + " " + reason + ". Use an FESystem of " +
                   std::to_string(n_equations<dim>) +
                   " times FE_DGQ, FE_DGQLegendre, FE_DGP or FE_SimplexDGP.");
}

/// The coefficients in a family's basis of a shape function. Empty if that basis cannot express it.
template <int dim>
std::vector<double> expand_shape_function(const dealii::FiniteElement<dim> &element,
                                          const unsigned int function,
                                          const CellTables<dim> &tables)
{
  std::vector<double> values;
  try
  {
    for (const dealii::Point<dim> &point : tables.quadrature.get_points())
      values.push_back(element.shape_value(function, point));
  }
  catch (const typename dealii::FiniteElement<dim>::ExcUnitShapeValuesDoNotExist &)
  {
    return {};
  }

  const unsigned int n = tables.values.n_functions;
  std::vector<double> coefficients(n);
  dense::add_product<double>({tables.projector.entries.data(), n, tables.projector.n_points},
                             values.data(), coefficients.data());

  constexpr double tolerance = 1e-9;
  for (unsigned int q = 0; q < values.size(); ++q)
    if (std::abs(std::inner_product(coefficients.begin(), coefficients.end(), &tables.values(q, 0),
                                    -values[q])) > tolerance)
      return {};
  return coefficients;
}
} // namespace

template <int dim>
std::shared_ptr<const ElementFamily<dim>>
matching_family(const dealii::hp::FECollection<dim> &elements)
{
  PolynomialSpan span = PolynomialSpan::total_degree;
  for (unsigned int k = 0; k < elements.size(); ++k)
  {
    const dealii::FiniteElement<dim> &element = elements[k];
    if (element.n_components() != n_equations<dim>)
      refuse_element(element, "has the wrong number of components, " +
                                  std::to_string(element.n_components()));
    if (element.max_dofs_per_face() > 0)
      refuse_element(element, "is continuous between cells");
    if (!element.is_primitive())
      refuse_element(element, "has shape functions in several components");
    if (element.reference_cell() != elements[0].reference_cell())
      throw InputError("The elements are for cells of different shapes. Use only one shape.");
    if (element.degree > 0 &&
        element.n_dofs_per_cell() ==
            n_equations<dim> * dealii::Utilities::fixed_power<dim>(element.degree + 1))
      span = PolynomialSpan::tensor_product;
  }

  const unsigned int max_degree = elements.max_degree() + 1;
  if (elements[0].reference_cell().is_hyper_cube())
    return legendre_family<dim>(span, max_degree);
  if (elements[0].reference_cell().is_simplex())
    return orthonormal_family<dim>(max_degree);
  throw InputError("In three dimensions the cells must be hexahedra or tetrahedra.");
}

template <int dim>
BasisChange<dim>::BasisChange(const dealii::FiniteElement<dim> &element,
                              const ElementFamily<dim> &family)
    : degree(element.degree), n_functions(family.scalar_element(degree).n_dofs_per_cell())
{
  // With more points than functions, a function outside the span shows.
  const CellTables<dim> &tables = family.cell_tables(degree, 2 * degree + 3);
  const unsigned int n = n_functions;
  for (unsigned int c = 0; c < n_equations<dim>; ++c)
  {
    for (unsigned int i = 0; i < element.n_dofs_per_cell(); ++i)
      if (element.system_to_component_index(i).first == c)
      {
        const std::vector<double> column = expand_shape_function(element, i, tables);
        if (column.empty())
          refuse_element(element, "is not made of polynomials on the reference cell");
        shape_functions.push_back(i);
        forward[c].insert(forward[c].end(), column.begin(), column.end());
      }
    if (forward[c].size() != n * n)
      refuse_element(element, "mixes degrees among its components, or is mixed with another kind "
                              "of polynomials, as FE_DGP is with FE_DGQ");

    // A FullMatrix is stored by rows, so it holds the transpose.
    dealii::FullMatrix<double> matrix(n, n, forward[c].data());
    for (unsigned int k = 0; k < n * n; ++k)
      transposed[c].push_back(matrix(k % n, k / n));
    matrix.gauss_jordan();
    inverse[c].assign(&matrix(0, 0), &matrix(0, 0) + n * n);
  }
}

template std::shared_ptr<const ElementFamily<2>>
matching_family(const dealii::hp::FECollection<2> &);
template struct BasisChange<2>;
template std::shared_ptr<const ElementFamily<3>>
matching_family(const dealii::hp::FECollection<3> &);
template struct BasisChange<3>;
} // namespace fulmar::internal
