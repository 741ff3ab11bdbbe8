#pragma once

#include "cell_judge.h"
#include "editable_mesh.h"
#include "metric_field.h"

namespace fulmar::internal::remeshing
{
/// What a collapse may leave behind.
struct CollapseLimits
{
  double longest_edge;

  /// A worse cell is accepted only if it is no worse than one that it replaces.
  double least_quality;
};

/// In the metric. Only a longer or too curved one is split, and its match must then be split too.
constexpr double longest_periodic_edge = 2;

/// The four local edits. Each keeps every cell valid, or else changes nothing and says so.
class MeshEditor
{
public:
  MeshEditor(EditableMesh &mesh, const MetricField &field, CellJudge &judge)
      : mesh(mesh), judge(judge), field(field)
  {
  }

  /// The length of an edge, which in a steep metric is measured through its middle.
  double careful_length(unsigned int edge) const;

  /// Puts a node, the mesh's last, near the middle of an edge in the metric.
  bool split(unsigned int edge);

  /// Merges the ends of an edge. One of them lives on.
  bool collapse(unsigned int edge, const CollapseLimits &limits);

  /// Takes the other diagonal of two cells, if that is better.
  bool swap(unsigned int edge);

  /// Moves a node so that its edges are more equal and its cells better.
  bool smooth(unsigned int node);

  EditableMesh &mesh;
  CellJudge &judge;

private:
  /// The fraction of the way from a to b at which both parts are equally long in the metric.
  double metric_middle(unsigned int a, unsigned int b) const;

  /// A new node on the boundary edge that starts at `start`, at about a fraction of its length.
  MeshNode boundary_node(unsigned int start, double fraction) const;

  /// A new interior node at a fraction of the way along an edge.
  MeshNode interior_node(unsigned int edge, double fraction) const;

  /// Puts a boundary node at a parameter of its piece.
  void place_on_boundary(MeshNode &node, double parameter) const;

  bool split_at(unsigned int edge, double fraction);
  bool can_merge(unsigned int edge, unsigned int removed, unsigned int kept) const;
  bool merge(unsigned int edge, unsigned int removed, unsigned int kept, bool centred,
             const CollapseLimits &limits);

  Verdict judge_cells_at(unsigned int node);

  /// Moves a node by a step, or a boundary node by its part along the curve.
  bool displace(MeshNode &node, const Vector2 &step) const;

  const MetricField &field;
  Cavity cavity;
};
} // namespace fulmar::internal::remeshing
