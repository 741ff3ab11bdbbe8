#pragma once

#include <fulmar/geometry/curve.h>

#include <deal.II/base/types.h>

#include <memory>
#include <vector>

namespace fulmar
{
/// A piece of a domain's boundary. The fluid lies on its left. Meshes keep a vertex at each end.
struct BoundaryPiece
{
  std::shared_ptr<const Curve> curve;
  dealii::types::boundary_id boundary_id = 0;
};

/// The exact boundary of a plane domain.
using Domain = std::vector<BoundaryPiece>;
} // namespace fulmar

namespace fulmar::internal
{
/// The boundary ids of an external flow.
constexpr dealii::types::boundary_id wall_id = 0;
constexpr dealii::types::boundary_id far_field_id = 1;

/// The boundary id of one of several sections, counted from zero.
constexpr dealii::types::boundary_id element_id(const unsigned int element)
{
  return element == 0 ? wall_id : 99 + element;
}
} // namespace fulmar::internal
