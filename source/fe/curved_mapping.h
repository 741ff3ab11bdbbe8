#pragma once

#include <fulmar/internal/versions.h>

#include <deal.II/fe/mapping_fe.h>

#include "geometry/cells/curved_triangle.h"

namespace fulmar::internal
{
/**
 * The deal.II mapping of CurvedTriangle cells, which are looked up by their index on this rank.
 *
 * Its "support points" are the vertices and the edge modes. Unlike nodes, these lose no digits in
 * a tiny cell far from the origin.
 */
class CurvedMapping : public dealii::MappingFE<2>
{
public:
  CurvedMapping(std::shared_ptr<const std::vector<CurvedTriangle>> triangles, unsigned int degree);

  std::unique_ptr<dealii::Mapping<2>> clone() const override;

  Point2 transform_unit_to_real_cell(const dealii::Triangulation<2>::cell_iterator &cell,
                                     const Point2 &unit_point) const override;

  Point2 transform_real_to_unit_cell(const dealii::Triangulation<2>::cell_iterator &cell,
                                     const Point2 &point) const override;

  const CurvedTriangle &triangle(const dealii::Triangulation<2>::cell_iterator &cell) const;

private:
  SupportPoints<2> compute_mapping_support_points(
      const dealii::Triangulation<2>::cell_iterator &cell) const override;

  std::shared_ptr<const std::vector<CurvedTriangle>> triangles;
};
} // namespace fulmar::internal
