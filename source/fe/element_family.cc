#include <fulmar/internal/element_family.h>

#include <deal.II/fe/fe_system.h>

#include "algebra/kernels/dense.h"
#include "orthonormal_element.h"
#include "quadrature.h"

namespace fulmar::internal
{
namespace
{
/// The tables of values and of gradients.
template <int dim>
std::pair<ShapeTable, ShapeTable> tabulate(const dealii::FiniteElement<dim> &element,
                                           const std::vector<dealii::Point<dim>> &points)
{
  const auto &polynomials = dynamic_cast<const dealii::FE_Poly<dim> &>(element).get_poly_space();
  const unsigned int n = element.n_dofs_per_cell();
  std::vector<double> values(n);
  std::vector<dealii::Tensor<1, dim>> gradients(n);
  std::vector<dealii::Tensor<2, dim>> second;
  std::vector<dealii::Tensor<3, dim>> third;
  std::vector<dealii::Tensor<4, dim>> fourth;

  std::pair tables(ShapeTable(points.size(), n), ShapeTable(points.size() * dim, n));
  for (unsigned int q = 0; q < points.size(); ++q)
  {
    polynomials.evaluate(points[q], values, gradients, second, third, fourth);
    for (unsigned int i = 0; i < n; ++i)
    {
      tables.first(q, i) = values[i];
      for (unsigned int d = 0; d < dim; ++d)
        tables.second(q * dim + d, i) = gradients[i][d];
    }
  }
  return tables;
}

ShapeTable make_projector(const ShapeTable &values, const std::vector<double> &weights)
{
  const unsigned int n = values.n_functions;
  ShapeTable weighted = values;
  for (unsigned int q = 0; q < values.n_points; ++q)
    for (unsigned int i = 0; i < n; ++i)
      weighted(q, i) *= weights[q];

  std::vector<double> mass(n * n);
  dense::add_product_with_transpose({weighted.entries.data(), n, values.n_points},
                                    {values.entries.data(), n, values.n_points},
                                    {mass.data(), n, n});
  dense::invert({mass.data(), n, n});

  ShapeTable projector(values.n_points, n);
  dense::multiply({mass.data(), n, n}, {weighted.entries.data(), n, values.n_points},
                  {projector.entries.data(), n, values.n_points});
  return projector;
}
} // namespace

template <int dim>
ElementFamily<dim>::ElementFamily(const MakeElement &make_element, const unsigned int max_degree)
{
  for (unsigned int degree = 0; degree <= max_degree; ++degree)
    systems.push_back(dealii::FESystem<dim>(*make_element(degree), n_equations<dim>));
}

template <int dim>
ShapeTable ElementFamily<dim>::values_at(const unsigned int degree,
                                         const std::vector<dealii::Point<dim>> &points) const
{
  return tabulate(scalar_element(degree), points).first;
}

template <int dim>
const CellTables<dim> &ElementFamily<dim>::cell_tables(const unsigned int degree,
                                                       const unsigned int quadrature_degree) const
{
  const auto [entry, is_new] = cached_cell_tables.try_emplace({{degree, quadrature_degree}});
  CellTables<dim> &tables = entry->second;
  if (is_new)
  {
    const dealii::FiniteElement<dim> &element = scalar_element(degree);
    tables.quadrature = exact_quadrature<dim>(element.reference_cell(), quadrature_degree);
    std::tie(tables.values, tables.gradients) = tabulate(element, tables.quadrature.get_points());
    tables.projector = make_projector(tables.values, tables.quadrature.get_weights());
  }
  return tables;
}

template <int dim>
const ShapeTable &ElementFamily<dim>::face_table(const std::array<unsigned int, 5> &key,
                                                 const std::function<ShapeTable()> &make) const
{
  const auto [entry, is_new] = cached_face_tables.try_emplace(key);
  if (is_new)
    entry->second = make();
  return entry->second;
}

template <int dim>
const std::vector<double> &ElementFamily<dim>::degree_change(const unsigned int from,
                                                             const unsigned int to) const
{
  const auto [entry, is_new] = cached_degree_changes.try_emplace({{from, to}});
  if (is_new)
  {
    const unsigned int quadrature_degree = 2 * std::max(from, to) + 1;
    const ShapeTable &source = cell_tables(from, quadrature_degree).values;
    const ShapeTable &projector = cell_tables(to, quadrature_degree).projector;
    entry->second.resize(projector.n_functions * source.n_functions);
    dense::add_product_with_transpose(
        {projector.entries.data(), projector.n_functions, projector.n_points},
        {source.entries.data(), source.n_functions, source.n_points},
        {entry->second.data(), projector.n_functions, source.n_functions});

    // A hierarchical basis then changes degree exactly.
    for (double &value : entry->second)
      if (std::abs(value - std::round(value)) < 1e-12)
        value = std::round(value);
  }
  return entry->second;
}

template <int dim>
std::shared_ptr<const ElementFamily<dim>> orthonormal_family(const unsigned int max_degree)
{
  return std::make_shared<ElementFamily<dim>>([](const unsigned int degree)
                                              { return orthonormal_element<dim>(degree).clone(); },
                                              max_degree);
}

template class ElementFamily<2>;
template class ElementFamily<3>;
template std::shared_ptr<const ElementFamily<2>> orthonormal_family<2>(unsigned int);
template std::shared_ptr<const ElementFamily<3>> orthonormal_family<3>(unsigned int);
} // namespace fulmar::internal
