#pragma once

#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria.h>

#include <functional>
#include <memory>

namespace fulmar::internal
{
/// A triangulation, serial or parallel, and the shape of its cells.
template <int dim>
struct MappedMesh
{
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  std::shared_ptr<const dealii::Triangulation<dim>> triangulation;
  std::shared_ptr<const dealii::Mapping<dim>> mapping;

  /// The polynomial degree of a cell's mapping, which its quadrature must allow for.
  std::function<unsigned int(const Cell &)> mapping_degree = [](const Cell &) { return 1; };

  /// The same cells with a more exact boundary, if there are such.
  std::shared_ptr<const MappedMesh> enriched;

  /// Whether the plane is turned about the x axis, so that integrals have the weight girth().
  bool is_axisymmetric = false;

  double girth(const dealii::Point<dim> &point) const
  {
    return is_axisymmetric ? 2 * dealii::numbers::PI * point[1] : 1;
  }
};
} // namespace fulmar::internal
