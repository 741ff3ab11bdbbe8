#include "point_locator.h"

#include <deal.II/boost_adaptors/bounding_box.h>
#include <deal.II/numerics/rtree.h>

namespace fulmar::internal
{
namespace
{
using IndexedBox = std::pair<dealii::BoundingBox<2>, unsigned int>;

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

dealii::BoundingBox<2> box_around(const CurvedTriangle &triangle)
{
  dealii::BoundingBox<2> box(triangle.vertices);
  box.extend(largest_bulge(triangle));
  return box;
}

/// The least barycentric coordinate, which is negative outside.
double depth(const Point2 &unit_point)
{
  return std::min({unit_point[0], unit_point[1], 1 - unit_point[0] - unit_point[1]});
}

Point2 clamped(const Point2 &unit_point)
{
  const Point2 positive(std::max(0., unit_point[0]), std::max(0., unit_point[1]));
  return positive / std::max(1., positive[0] + positive[1]);
}
} // namespace

ByRank<unsigned int> touching_triangles(const Domain &domain,
                                        const std::vector<LooseTriangle> &sources,
                                        const std::vector<LooseTriangle> &targets,
                                        const MPI_Comm communicator)
{
  const auto hulls_of = [&](const std::vector<LooseTriangle> &cells)
  {
    std::vector<CellHull<2>> hulls;
    hulls.reserve(cells.size());
    for (const LooseTriangle &cell : cells)
      hulls.push_back(
          {cell.vertices, largest_bulge(curved_triangle(domain, cell, geometry_degree))});
    return hulls;
  };
  return find_overlaps(hulls_of(sources), hulls_of(targets), communicator);
}

struct PointLocator::Tree
{
  dealii::RTree<IndexedBox> boxes;
};

PointLocator::PointLocator(std::vector<CurvedTriangle> cells) : triangles(std::move(cells))
{
  std::vector<IndexedBox> boxes;
  for (unsigned int k = 0; k < triangles.size(); ++k)
    boxes.emplace_back(box_around(triangles[k]), k);
  tree = std::make_unique<Tree>(Tree{dealii::pack_rtree(boxes)});
}

PointLocator::~PointLocator() = default;

PointLocator::Location PointLocator::locate(const Point2 &point, const unsigned int guess) const
{
  Location best{guess, triangles[guess].unit_point(point)};
  if (depth(best.unit_point) >= 0)
    return best;

  namespace index = boost::geometry::index;
  thread_local std::vector<IndexedBox> candidates;
  candidates.clear();
  tree->boxes.query(index::intersects(point), std::back_inserter(candidates));
  if (candidates.empty())
    tree->boxes.query(index::nearest(point, 4), std::back_inserter(candidates));

  for (const IndexedBox &candidate : candidates)
  {
    const Point2 unit_point = triangles[candidate.second].unit_point(point);
    if (depth(unit_point) >= 0)
      return {candidate.second, unit_point};
    if (depth(unit_point) > depth(best.unit_point))
      best = {candidate.second, unit_point};
  }
  return {best.triangle, clamped(best.unit_point)};
}
} // namespace fulmar::internal
