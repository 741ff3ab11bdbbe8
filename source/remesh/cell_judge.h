#pragma once

#include <vector>

#include "editable_mesh.h"

namespace fulmar::internal::remeshing
{
/// The worst of some cells.
struct Verdict
{
  /// The shape quality in the metric, lowered for a strongly curved cell. Zero if inverted.
  double quality = 1;

  /// The least Jacobian of a curved cell, over that of the straight one.
  double jacobian = 1;

  /// The largest angle by which a boundary edge turns.
  double turn = 0;

  void include(const Verdict &other)
  {
    quality = std::min(quality, other.quality);
    jacobian = std::min(jacobian, other.jacobian);
    turn = std::max(turn, other.turn);
  }
};

/// How the Jacobian of a curved cell is found.
enum class JacobianCheck
{
  /// At some points of the curved edge, where it is nearly always least.
  sampled,

  /// By CurvedTriangle::jacobian_lower_bound(), at many times the cost.
  certified
};

/// Judges cells of a mesh, and cells that an edit would make of its nodes.
class CellJudge
{
public:
  CellJudge(const EditableMesh &mesh, double min_jacobian, JacobianCheck check);

  Verdict of_cell(const Corners &corners)
  {
    const MeshNode &a = mesh.nodes[corners[0]];
    const MeshNode &b = mesh.nodes[corners[1]];
    const MeshNode &c = mesh.nodes[corners[2]];
    Verdict verdict;
    verdict.quality = shape_quality(a.position, b.position, c.position,
                                    a.metric.form + b.metric.form + c.metric.form);
    if (verdict.quality > 0 &&
        (a.next == corners[1] || b.next == corners[2] || c.next == corners[0]))
      include_curvature(corners, verdict);
    return verdict;
  }

  Verdict of_removed(const Cavity &cavity);
  Verdict of_added(const Cavity &cavity);

  /// Whether cells are valid, and either within the limits on curved cells or no worse than before.
  bool admits(const Verdict &after, const Verdict &before) const
  {
    return after.quality > 0 && after.jacobian >= std::min(target_jacobian, before.jacobian) &&
           after.turn <= std::max(largest_turn, before.turn);
  }

  bool is_too_curved(const Verdict &verdict) const
  {
    return verdict.jacobian < target_jacobian || verdict.turn > largest_turn;
  }

  /// The certified bound, for both degrees of the geometry.
  double certified_jacobian(const Corners &corners) const;

private:
  static constexpr double largest_turn = dealii::numbers::PI / 3;
  static constexpr unsigned int n_samples = 5;

  /// What the Jacobian needs of a boundary edge, whichever the third corner.
  struct EdgeSamples
  {
    unsigned int piece = no_index;
    std::array<double, 2> parameters{};
    double turn = 0;
    std::array<Vector2, n_samples> tangents;

    /// The derivative away from the third corner, less the vector from there to the edge's start.
    std::array<Vector2, n_samples> offsets;
  };

  const EdgeSamples &samples(unsigned int start);
  void include_curvature(const Corners &corners, Verdict &verdict);

  const EditableMesh &mesh;
  double target_jacobian;
  JacobianCheck check;

  /// Recent edges, by the index of their first node.
  std::vector<EdgeSamples> cache;
};
} // namespace fulmar::internal::remeshing
