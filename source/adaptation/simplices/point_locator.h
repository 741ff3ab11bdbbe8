#pragma once

#include "geometry/cells/patch.h"
#include "geometry/tetrahedra/curved_tetrahedron.h"
#include "parallel/overlaps.h"

namespace fulmar::internal
{
template <int dim>
using LooseSimplex = std::conditional_t<dim == 2, LooseTriangle, LooseTetrahedron>;

template <int dim>
using CurvedSimplex = std::conditional_t<dim == 2, CurvedTriangle, CurvedTetrahedron>;

/// Curves the cells of any mesh of one domain.
template <int dim>
using ShapeOf = std::function<CurvedSimplex<dim>(const LooseSimplex<dim> &)>;

inline ShapeOf<2> shapes_on(const Domain &domain)
{
  return [&domain](const LooseTriangle &cell)
  { return curved_triangle(domain, cell, geometry_degree); };
}

/// find_overlaps() for the shares of two meshes of a domain.
template <int dim>
ByRank<unsigned int>
touching_cells(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &sources,
               const std::vector<LooseSimplex<dim>> &targets, MPI_Comm communicator);

/// Finds points in a curved mesh. It tests containment, so it never jumps across a thin body.
template <int dim>
class PointLocator
{
public:
  struct Location
  {
    unsigned int cell = 0;

    /// In the unit simplex, also for a point that is slightly outside the mesh.
    dealii::Point<dim> unit_point;
  };

  explicit PointLocator(std::vector<CurvedSimplex<dim>> shapes);
  ~PointLocator();

  /// `guess` is a cell to try first.
  Location locate(const dealii::Point<dim> &point, unsigned int guess = 0) const;

private:
  std::vector<CurvedSimplex<dim>> cells;

  struct Tree;
  std::unique_ptr<Tree> tree;
};
} // namespace fulmar::internal
