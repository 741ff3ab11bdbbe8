#include "point_locator.h"

#include <deal.II/boost_adaptors/bounding_box.h>
#include <deal.II/numerics/rtree.h>

namespace fulmar::internal
{
namespace
{
template <int dim>
using IndexedBox = std::pair<dealii::BoundingBox<dim>, unsigned int>;

/// A bound on a cell's distance from its straight triangle.
double largest_bulge(const CurvedTriangle &triangle)
{
  // The shape function of mode k stays below (k + 1) / 2.
  double bulge = 0;
  for (const auto &modes : triangle.edge_modes)
    for (unsigned int k = 0; k < modes.size(); ++k)
      bulge += (k + 1) * modes[k].norm() / 2;
  return bulge;
}

double largest_bulge(const CurvedTetrahedron &cell)
{
  double largest = 0;
  for (const Vector3 &bend : cell.bends)
    largest = std::max(largest, bend.norm());
  return largest;
}

/// The least barycentric coordinate, which is negative outside.
template <int dim>
double depth(const dealii::Point<dim> &unit_point)
{
  const auto weights = barycentric(unit_point);
  return *std::min_element(weights.begin(), weights.end());
}

template <int dim>
dealii::Point<dim> clamped(dealii::Point<dim> unit_point)
{
  double sum = 0;
  for (unsigned int d = 0; d < dim; ++d)
    sum += unit_point[d] = std::max(0., unit_point[d]);
  return unit_point / std::max(1., sum);
}
} // namespace

template <int dim>
ByRank<unsigned int>
touching_cells(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &sources,
               const std::vector<LooseSimplex<dim>> &targets, const MPI_Comm communicator)
{
  const auto hulls_of = [&](const std::vector<LooseSimplex<dim>> &cells)
  {
    std::vector<CellHull<dim>> hulls;
    hulls.reserve(cells.size());
    for (const LooseSimplex<dim> &cell : cells)
      hulls.push_back({cell.vertices, largest_bulge(shape_of(cell))});
    return hulls;
  };
  return find_overlaps(hulls_of(sources), hulls_of(targets), communicator);
}

template <int dim>
struct PointLocator<dim>::Tree
{
  dealii::RTree<IndexedBox<dim>> boxes;
};

template <int dim>
PointLocator<dim>::PointLocator(std::vector<CurvedSimplex<dim>> shapes) : cells(std::move(shapes))
{
  std::vector<IndexedBox<dim>> boxes;
  for (unsigned int k = 0; k < cells.size(); ++k)
    boxes.emplace_back(dealii::BoundingBox<dim>(cells[k].vertices), k)
        .first.extend(largest_bulge(cells[k]));
  tree = std::make_unique<Tree>(Tree{dealii::pack_rtree(boxes)});
}

template <int dim>
PointLocator<dim>::~PointLocator() = default;

template <int dim>
auto PointLocator<dim>::locate(const dealii::Point<dim> &point, const unsigned int guess) const
    -> Location
{
  Location best{guess, cells[guess].unit_point(point)};
  if (depth(best.unit_point) >= 0)
    return best;

  namespace index = boost::geometry::index;
  thread_local std::vector<IndexedBox<dim>> candidates;
  candidates.clear();
  tree->boxes.query(index::intersects(point), std::back_inserter(candidates));
  if (candidates.empty())
    tree->boxes.query(index::nearest(point, 4), std::back_inserter(candidates));

  for (const IndexedBox<dim> &candidate : candidates)
  {
    const dealii::Point<dim> unit_point = cells[candidate.second].unit_point(point);
    if (depth(unit_point) >= 0)
      return {candidate.second, unit_point};
    if (depth(unit_point) > depth(best.unit_point))
      best = {candidate.second, unit_point};
  }
  return {best.cell, clamped(best.unit_point)};
}

template class PointLocator<2>;
template class PointLocator<3>;
template ByRank<unsigned int> touching_cells<2>(const ShapeOf<2> &,
                                                const std::vector<LooseTriangle> &,
                                                const std::vector<LooseTriangle> &, MPI_Comm);
template ByRank<unsigned int> touching_cells<3>(const ShapeOf<3> &,
                                                const std::vector<LooseTetrahedron> &,
                                                const std::vector<LooseTetrahedron> &, MPI_Comm);
} // namespace fulmar::internal
