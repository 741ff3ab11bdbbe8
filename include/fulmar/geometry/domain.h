#pragma once

#include <fulmar/geometry/curve.h>

#include <deal.II/base/types.h>

#include <memory>
#include <optional>
#include <vector>

namespace fulmar
{
/// A piece of a domain's boundary. The fluid lies on its left. Meshes keep a vertex at each end.
struct BoundaryPiece
{
  std::shared_ptr<const Curve> curve;
  dealii::types::boundary_id boundary_id = 0;

  /// Of a periodic piece: the index of its translate, which runs the other way.
  std::optional<unsigned int> partner{};
};

/// The exact boundary of a plane domain.
using Domain = std::vector<BoundaryPiece>;
} // namespace fulmar

namespace fulmar::internal
{
/// The boundary ids of an external flow.
constexpr dealii::types::boundary_id wall_id = 0;
constexpr dealii::types::boundary_id far_field_id = 1;

/// Those of a channel, whose floor has wall_id.
constexpr dealii::types::boundary_id inlet_id = 2;
constexpr dealii::types::boundary_id outlet_id = 3;
constexpr dealii::types::boundary_id ceiling_id = 4;

/// What lies below a section: the ground, a tunnel's wall, or a cascade's periodic side.
constexpr dealii::types::boundary_id floor_id = 5;

/// The axis of a body of revolution, and the cylinder behind its base.
constexpr dealii::types::boundary_id axis_id = 6;
constexpr dealii::types::boundary_id wake_id = 7;

/// The boundary id of one of several sections, counted from zero.
constexpr dealii::types::boundary_id element_id(const unsigned int element)
{
  return element == 0 ? wall_id : 99 + element;
}
} // namespace fulmar::internal
