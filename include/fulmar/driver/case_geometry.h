#pragma once

#include <fulmar/driver/settings.h>
#include <fulmar/geometry/section.h>
#include <fulmar/geometry/triangle_mesh.h>
#include <fulmar/physics/functional.h>

#include <optional>

namespace fulmar
{
namespace internal
{
struct QuadrilateralMesh;

/// What a domain stands in for, where Fulmar has cut it short by other means than a circle.
struct Surroundings
{
  enum class Kind
  {
    none,
    space_about_axis,
    space_above_ground,
    endless_passage
  } kind = Kind::none;

  /// In chords: that of the far field, and the body's above the ground.
  double radius = 0;
  double height = 0;
};
} // namespace internal

/// A part of the boundary, which users call by its name or its number.
struct CaseBoundary
{
  dealii::types::boundary_id id = 0;
  std::string name;

  /// What it is unless the user says otherwise. Empty where the user must say.
  std::string condition;

  std::optional<int> number{};

  /// For messages.
  std::string label = '"' + name + '"';
};

/// A closed body in the flow.
struct Body
{
  BoundaryIds boundaries;
  Point2 leading_edge;
  Point2 trailing_edge;

  /// Without one, the inviscid flow may have any lift.
  bool has_sharp_trailing_edge = true;

  double chord() const { return leading_edge.distance(trailing_edge); }
  Point2 quarter_chord() const { return leading_edge + (trailing_edge - leading_edge) / 4; }
};

/// A domain with its first mesh.
struct CaseGeometry
{
  TriangleMesh mesh;
  std::vector<CaseBoundary> boundaries;

  /// The first gives the reference length and the moment's centre.
  std::vector<Body> bodies;

  /// Where forces are taken if there is no body. Empty takes all walls.
  BoundaryIds force_boundaries;

  /// In chords, where a circle about the first body stands in for the unbounded flow.
  std::optional<double> truncation_radius;

  /// Lines for the user, on what was read. Those that start with "Warning: " are warnings.
  std::vector<std::string> notes;

  /// What results call it.
  std::string title{};

  /// Where the triangles are the halves of a file's cells: those, for a forest.
  std::shared_ptr<const internal::QuadrilateralMesh> quadrilaterals{};

  /// In degrees. The stream's angle from the x axis is Flow/Alpha plus this.
  double angle_offset = 0;

  /// Whether y is the distance from the x axis. Geometry/Axisymmetric sets it.
  bool is_axisymmetric = false;

  internal::Surroundings surroundings{};
};

/**
 * The flow past some sections, with the far field, the walls or the pitch, and the fineness that
 * the settings ask for. Throws InputError.
 */
CaseGeometry geometry_around(const std::vector<Section> &sections, const Settings &settings);
} // namespace fulmar

namespace fulmar::internal
{
/// The free stream, with the reference values of the first body.
FreeStream<2> make_free_stream(const Settings &settings, const std::vector<Body> &bodies,
                               double angle_offset = 0);
} // namespace fulmar::internal
