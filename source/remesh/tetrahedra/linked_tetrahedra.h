#pragma once

#include "geometry/tetrahedra/cell_curving.h"
#include "stretch.h"

namespace fulmar::internal
{
/// A cell with the target at its vertices.
struct MetricTetrahedron : LooseTetrahedron
{
  std::array<Stretch, 4> stretches{};

  /// Whether a vertex is yet to be remeshed with all its cells.
  std::array<bool, 4> is_waiting{{true, true, true, true}};
};

/// Some cells of a mesh, with the cells around each vertex. Indices of removed ones are used again.
class LinkedTetrahedra
{
public:
  static constexpr unsigned int none = -1U;
  using Edge = std::array<unsigned int, 2>;
  using Face = std::array<unsigned int, 3>;
  using Corners = std::array<unsigned int, 4>;

  /// The vertices of a vertex, an edge or a face.
  class Simplex
  {
  public:
    Simplex(const std::initializer_list<unsigned int> given = {}) : n(given.size())
    {
      AssertIndexRange(n, indices.size() + 1);
      std::copy(given.begin(), given.end(), indices.begin());
    }

    std::size_t size() const { return n; }
    const unsigned int *begin() const { return indices.data(); }
    const unsigned int *end() const { return begin() + n; }
    unsigned int operator[](const std::size_t i) const { return indices[i]; }
    unsigned int back() const { return indices[n - 1]; }

  private:
    Face indices{};
    std::size_t n;
  };

  struct Vertex
  {
    void set_stretch(const Stretch &value)
    {
      stretch = value;
      inverse = dealii::invert(value);
    }

    Point3 point;
    Stretch stretch;
    dealii::Tensor<2, 3> inverse;

    /// A vertex gets a new one whenever it moves.
    std::uint64_t serial = 0;

    /// In the whole mesh. Only a frozen vertex keeps it.
    std::uint64_t name = 0;

    /// A cell of the StretchField near it.
    unsigned int place = 0;

    /// Whether some of its cells are elsewhere, so that it cannot change.
    bool is_frozen = false;

    bool is_waiting = false;
    bool is_on_surface = false;
    bool is_corner = false;

    /// The `clock` when one of its cells last changed.
    unsigned int changed = 0;

    /// Empty for a vertex that is not in use.
    std::vector<unsigned int> cells;
  };

  struct Cell
  {
    bool is_used() const { return corners[0] != none; }

    Corners corners;

    /// As of the last rate().
    double quality = 0;
  };

  /// Cell k is `cells[k]`. Copies of a vertex that differ give it the intersection of their
  /// metrics.
  LinkedTetrahedra(const Surface &surface, const std::vector<MetricTetrahedron> &cells);

  /// Front by front. Vertices that are not frozen are named `first_name` plus multiples of `step`.
  std::vector<MetricTetrahedron> loose_cells(std::uint64_t first_name, std::uint64_t step) const;

  template <std::size_t n>
  static std::array<unsigned int, n> sorted(std::array<unsigned int, n> indices)
  {
    for (std::size_t i = 1; i < n; ++i)
      for (std::size_t j = i; j > 0 && indices[j] < indices[j - 1]; --j)
        std::swap(indices[j], indices[j - 1]);
    return indices;
  }

  template <typename Indices>
  static bool has(const Indices &indices, const unsigned int vertex)
  {
    bool is_found = false;
    for (const unsigned int index : indices)
      is_found |= index == vertex;
    return is_found;
  }

  /// Sorted.
  static Face face_opposite(const Corners &corners, const unsigned int i)
  {
    const auto [a, b, c] = tetrahedron_faces[i];
    return sorted<3>({{corners[a], corners[b], corners[c]}});
  }

  /// Not set for what is not on the surface. The vertices are sorted.
  Anchor anchor_of(const Edge &edge) const;
  Anchor anchor_of(const Face &face) const;

  std::array<Point3, 4> points_of(const Corners &corners) const;

  /// With serials for names.
  LooseTetrahedron loose(const Corners &corners) const;

  /// In the metric.
  double length(unsigned int a, unsigned int b) const;

  /// Those that have all vertices of a simplex.
  void find_cells(const Simplex &simplex, std::vector<unsigned int> &found) const;

  /// Those that an edge joins to a vertex.
  void find_neighbours(unsigned int vertex, std::vector<unsigned int> &found) const;

  /// A vertex without cells.
  unsigned int add_vertex();
  void free_vertex(const unsigned int vertex) { free_vertices.push_back(vertex); }

  void add_cell(const Cell &cell);
  void remove_cell(unsigned int cell);

  std::size_t n_cells() const { return cells.size() - free_cells.size(); }

  const Surface &surface;
  std::vector<Vertex> vertices;
  std::vector<Cell> cells;
  std::unordered_map<Edge, Anchor, boost::hash<Edge>> surface_edges;
  std::unordered_map<Face, Anchor, boost::hash<Face>> surface_faces;

  std::uint64_t next_serial = 0;
  unsigned int clock = 0;

private:
  void freeze_cuts();

  std::vector<unsigned int> free_vertices;
  std::vector<unsigned int> free_cells;
};
} // namespace fulmar::internal
