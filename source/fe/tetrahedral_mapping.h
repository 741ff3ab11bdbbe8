#pragma once

#include <fulmar/internal/versions.h>

#include <deal.II/fe/mapping_fe.h>

#include "geometry/tetrahedra/curved_tetrahedron.h"

namespace fulmar::internal
{
/// The same as CurvedMapping for CurvedTetrahedron cells, whose bends follow their vertices.
class TetrahedralMapping : public dealii::MappingFE<3>
{
public:
  using Cell = dealii::Triangulation<3>::cell_iterator;

  TetrahedralMapping(std::shared_ptr<const std::vector<CurvedTetrahedron>> shapes,
                     unsigned int degree);

  std::unique_ptr<dealii::Mapping<3>> clone() const override;

  Point3 transform_unit_to_real_cell(const Cell &cell, const Point3 &unit_point) const override;
  Point3 transform_real_to_unit_cell(const Cell &cell, const Point3 &point) const override;

private:
  SupportPoints<3> compute_mapping_support_points(const Cell &cell) const override;

  std::shared_ptr<const std::vector<CurvedTetrahedron>> shapes;
};
} // namespace fulmar::internal
