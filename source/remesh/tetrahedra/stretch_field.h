#pragma once

#include "linked_tetrahedra.h"

namespace fulmar::internal
{
/**
 * The stretch that is linear in each straight cell of a mesh. Sizes that are linear in the distance
 * from a singular edge give rings of cells whose number is only the logarithm of their range.
 */
class StretchField
{
public:
  /// It keeps a copy of a mesh that has not yet changed.
  explicit StretchField(const LinkedTetrahedra &mesh);

  /// Walks from the cell `place`, which it updates. It never crosses the boundary.
  Stretch at(const Point3 &point, unsigned int &place) const;

private:
  struct Cell
  {
    Point3 origin;
    dealii::Tensor<2, 3> to_unit;
    LinkedTetrahedra::Corners corners;

    /// Opposite each corner.
    LinkedTetrahedra::Corners neighbours;
  };

  std::vector<Cell> cells;
  std::vector<Stretch> stretches;
};

/**
 * Lowers sizes until edges can follow the surface's curvature without folding their cells, and
 * until no size grows by more than `gradation` times the distance.
 */
void limit_stretches(double gradation, LinkedTetrahedra &mesh);
} // namespace fulmar::internal
