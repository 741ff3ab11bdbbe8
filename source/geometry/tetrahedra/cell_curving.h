#pragma once

#include <boost/container_hash/hash.hpp>

#include <unordered_map>

#include "curved_tetrahedron.h"
#include "geometry/surfaces/bend_modes.h"
#include "geometry/surfaces/surface.h"

namespace fulmar::internal
{
/// The degree of curved tetrahedra in a flow solution, and in the estimate of its error.
constexpr unsigned int tetrahedron_degree = 4;
constexpr unsigned int enriched_tetrahedron_degree = 5;

/**
 * Bends the edges and faces that cells have on a surface onto it. Other edges stay straight. It
 * remembers edges by their vertices' names, so a vertex that moves needs a new name.
 */
class CellCurving
{
public:
  CellCurving(const Surface &surface, const unsigned int degree) : surface(surface), degree(degree)
  {
  }

  CurvedTetrahedron curved(const LooseTetrahedron &cell) { return shape_of(cell).first; }

  /**
   * 1 for a cell with room to spare, and less as it comes near to folding, or to spanning more of
   * the surface than a polynomial can follow. At zero or below it does one of these.
   */
  double soundness(const LooseTetrahedron &cell);

private:
  struct BentEdge
  {
    BendModes modes;
    double fidelity = 1;
  };

  /// The cell, and the least fidelity of its edges and faces.
  std::pair<CurvedTetrahedron, double> shape_of(const LooseTetrahedron &cell);

  BentEdge bent_edge(const LooseTetrahedron &cell, unsigned int edge);

  const Surface &surface;
  unsigned int degree;

  using EdgeKey = std::array<std::uint64_t, 4>;
  std::unordered_map<EdgeKey, BentEdge, boost::hash<EdgeKey>> known_edges;
};

/// Cells with the surface that they lie on.
struct TetrahedralMesh
{
  /// The first cell that cannot be certified valid at one of the two degrees, or null.
  const LooseTetrahedron *folded_cell() const;

  std::shared_ptr<const Surface> surface;
  std::vector<LooseTetrahedron> cells;
};
} // namespace fulmar::internal
