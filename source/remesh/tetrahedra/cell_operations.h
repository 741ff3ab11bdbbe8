#pragma once

#include "star_cavity.h"
#include "stretch_field.h"

namespace fulmar::internal
{
/// Edges between these lengths are of unit length.
constexpr double longest_unit_edge = 1.4142135623730951;
constexpr double shortest_unit_edge = 1 / longest_unit_edge;

/// The local changes of a mesh of tetrahedra. Each says whether it was made.
class CellOperations
{
public:
  using Mesh = LinkedTetrahedra;

  /// What a change must leave.
  struct Demand
  {
    /// The quality may fall to this, or to a share of the present one.
    double quality = 1;
    double share = 1;

    double shortest_edge = 0;
    double longest_edge = HUGE_VAL;
  };

  /// Only a gain in the least quality will do.
  static constexpr Demand any_gain = {1, 1.02, 0, HUGE_VAL};

  /// Its present stretches become the field that new vertices take theirs from.
  explicit CellOperations(Mesh &mesh);

  bool split(unsigned int a, unsigned int b, const Demand &demand);

  /// Either end may go.
  bool collapse(unsigned int a, unsigned int b, const Demand &demand);

  /// Replaces an edge or a face by the best fan of its cavity.
  bool swap(const Mesh::Simplex &core, const Demand &demand);

  /// Moves a vertex toward edges of unit length.
  bool relax(unsigned int vertex);

  /// Moves it to where one of its cells would be regular.
  bool lift(unsigned int vertex, unsigned int cell);

private:
  double least_for(const Demand &demand) const;

  /// Puts the spare vertex near a point, on the open cavity's part of the surface.
  bool place_spare(const Point3 &point, unsigned int near_vertex);

  /// Whether the edges that an apex gains in the open cavity have such lengths.
  bool has_fit_edges(const Mesh::Simplex &core, unsigned int apex, const Demand &demand);

  Mesh &mesh;
  StretchField field;
  StarCavity cavity;
  std::vector<unsigned int> hull;
  std::vector<unsigned int> joined;
};
} // namespace fulmar::internal
