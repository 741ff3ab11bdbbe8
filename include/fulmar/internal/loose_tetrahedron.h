#pragma once

#include <deal.II/base/point.h>

#include <array>
#include <cstdint>

namespace fulmar::internal
{
using Point3 = dealii::Point<3>;
using Vector3 = dealii::Tensor<1, 3>;

class Surface;

/// Where on a Surface an edge or a face lies: a facet near its middle, or that facet's ridge.
struct Anchor
{
  static constexpr unsigned int none = -1U;

  bool is_set() const { return facet != none; }
  bool is_on_ridge() const { return side != none; }

  unsigned int facet = none;

  /// A facet's side runs from its vertex of this number to the next.
  unsigned int side = none;
};

/// The vertices at the ends of each edge of a tetrahedron.
constexpr std::array<std::array<unsigned int, 2>, 6> tetrahedron_edges = {
    {{{0, 1}}, {{0, 2}}, {{0, 3}}, {{1, 2}}, {{1, 3}}, {{2, 3}}}};

/// The face opposite each vertex, anticlockwise as seen from outside.
constexpr std::array<std::array<unsigned int, 3>, 4> tetrahedron_faces = {
    {{{1, 2, 3}}, {{0, 3, 2}}, {{0, 1, 3}}, {{0, 2, 1}}}};

/// A right-handed tetrahedron with all that defines it. Members mean what LooseTriangle's do.
struct LooseTetrahedron
{
  std::uint64_t id = 0;
  std::array<std::uint64_t, 4> names{};
  std::array<Point3, 4> vertices;

  /// Set for those on the boundary. All cells of an edge have the same.
  std::array<Anchor, 6> edges;
  std::array<Anchor, 4> faces;

  unsigned int degree = 0;
};
} // namespace fulmar::internal
