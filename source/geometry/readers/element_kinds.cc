#include "element_kinds.h"

#include <algorithm>

namespace fulmar::internal
{
namespace
{
using LatticePoint = ElementKind::LatticePoint;
using LatticePoints = std::vector<LatticePoint>;

/// `point` plus one of `n_steps` steps from a to b.
LatticePoint lattice_step(LatticePoint point, const LatticePoint &a, const LatticePoint &b,
                          const int n_steps)
{
  for (unsigned int axis = 0; axis < 3; ++axis)
    point[axis] += (b[axis] - a[axis]) / n_steps;
  return point;
}

void append_edge_points(const LatticePoint &a, const LatticePoint &b, const int order,
                        LatticePoints &points)
{
  LatticePoint point = a;
  for (int step = 1; step < order; ++step)
    points.push_back(point = lattice_step(point, a, b, order));
}

/// The corners of the polygon that the inner nodes of a triangle or quadrilateral form.
LatticePoints inner_corners(const LatticePoints &corners, const int order)
{
  const std::size_t n = corners.size();
  LatticePoints inner = corners;
  for (std::size_t i = 0; i < n; ++i)
    for (const std::size_t neighbour : {(i + 1) % n, (i + n - 1) % n})
      inner[i] = lattice_step(inner[i], corners[i], corners[neighbour], order);
  return inner;
}

/// Gmsh lists corners, then edges, and then the inside as a smaller element.
void append_polygon_points(const LatticePoints &corners, const int order, LatticePoints &points)
{
  const std::size_t n = corners.size();
  points.insert(points.end(), corners.begin(), order == 0 ? corners.begin() + 1 : corners.end());
  for (std::size_t i = 0; i < n; ++i)
    append_edge_points(corners[i], corners[(i + 1) % n], order, points);
  if (const int inner_order = order - (n == 3 ? 3 : 2); inner_order >= 0)
    append_polygon_points(inner_corners(corners, order), inner_order, points);
}

void append_hexahedron_points(const int low, const int high, LatticePoints &points)
{
  constexpr int edges[12][2] = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
                                {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}};
  constexpr int faces[6][4] = {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3},
                               {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}};
  LatticePoints corners;
  for (const int z : {low, high})
    corners.insert(corners.end(), {{low, low, z}, {high, low, z}, {high, high, z}, {low, high, z}});

  const int order = high - low;
  points.insert(points.end(), corners.begin(), order == 0 ? corners.begin() + 1 : corners.end());
  if (order < 2)
    return;
  for (const auto &[a, b] : edges)
    append_edge_points(corners[a], corners[b], order, points);
  for (const auto &[a, b, c, d] : faces)
    append_polygon_points(inner_corners({corners[a], corners[b], corners[c], corners[d]}, order),
                          order - 2, points);
  append_hexahedron_points(low + 1, high - 1, points);
}

void append_tetrahedron_points(const int low, const int order, LatticePoints &points)
{
  constexpr int edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}};
  constexpr int faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}};
  const int high = low + order;
  const LatticePoints corners = {
      {low, low, low}, {high, low, low}, {low, high, low}, {low, low, high}};
  points.insert(points.end(), corners.begin(), order == 0 ? corners.begin() + 1 : corners.end());
  for (const auto &[a, b] : edges)
    append_edge_points(corners[a], corners[b], order, points);
  if (order >= 3)
    for (const auto &[a, b, c] : faces)
      append_polygon_points(inner_corners({corners[a], corners[b], corners[c]}, order), order - 3,
                            points);
  if (order >= 4)
    append_tetrahedron_points(low + 1, order - 4, points);
}

ElementKind make_element_kind(const ElementShape shape, const int p, const unsigned int n_listed)
{
  LatticePoints points;
  if (shape == ElementShape::line)
  {
    points = {{0, 0, 0}, {p, 0, 0}};
    append_edge_points({0, 0, 0}, {p, 0, 0}, p, points);
  }
  else if (shape == ElementShape::triangle)
    append_polygon_points({{0, 0, 0}, {p, 0, 0}, {0, p, 0}}, p, points);
  else if (shape == ElementShape::quadrilateral)
    append_polygon_points({{0, 0, 0}, {p, 0, 0}, {p, p, 0}, {0, p, 0}}, p, points);
  else if (shape == ElementShape::tetrahedron)
    append_tetrahedron_points(0, p, points);
  else if (shape == ElementShape::hexahedron)
    append_hexahedron_points(0, p, points);
  else
    for (int k = 0; k < static_cast<int>(n_listed); ++k)
      points.push_back({k, 0, 0});

  ElementKind kind{shape, static_cast<unsigned int>(p), points, points};
  kind.listed.resize(n_listed);
  for (const LatticePoint &point : points)
    kind.lattice[kind.index(point)] = point;
  return kind;
}
} // namespace

unsigned int ElementKind::index(const LatticePoint &point) const
{
  const auto [i, j, k] = point;
  if (shape == ElementShape::tetrahedron)
  {
    const auto n_nodes = [](const int p) { return (p + 1) * (p + 2) * (p + 3) / 6; };
    const int rest = static_cast<int>(order) - k;
    return n_nodes(order) - n_nodes(rest) + i + (rest + 1) * j - j * (j - 1) / 2;
  }
  return i + (order + 1) * (j + (order + 1) * k) -
         (shape == ElementShape::triangle ? j * (j - 1) / 2 : 0);
}

MeshElement ElementKind::blank_element() const
{
  MeshElement element;
  element.shape = shape;
  element.order = order;
  element.nodes.resize(lattice.size());
  return element;
}

void ElementKind::complete(MeshElement &element, std::vector<dealii::Point<3>> &nodes) const
{
  if (listed.size() == lattice.size())
    return;
  const int p = order;
  const auto at = [&](const LatticePoint &point) { return nodes[element.nodes[index(point)]]; };
  for (const LatticePoint &point : lattice)
  {
    if (std::count(listed.begin(), listed.end(), point) > 0)
      continue;
    dealii::Point<3> sum;
    if (shape == ElementShape::triangle || shape == ElementShape::tetrahedron)
    {
      // Each corner adds, with its barycentric weight, the changes along its edges.
      const unsigned int n_corners = element.dimension() + 1;
      const std::array weights = {p - point[0] - point[1] - point[2], point[0], point[1], point[2]};
      const auto on_edge = [&](const unsigned int from, const unsigned int to, const int n_steps)
      {
        std::array<int, 4> place{};
        place[from] = p - n_steps;
        place[to] += n_steps;
        return at({place[1], place[2], place[3]});
      };
      for (unsigned int from = 0; from < n_corners; ++from)
      {
        dealii::Point<3> blend = on_edge(from, from, 0);
        for (unsigned int to = 0; to < n_corners; ++to)
          blend += on_edge(from, to, weights[to]) - on_edge(from, from, 0);
        sum += weights[from] * blend / p;
      }
    }
    else
      // Each corner adds, with its multilinear weight, the changes along its edges.
      for (unsigned int bits = 0; bits < 1U << element.dimension(); ++bits)
      {
        LatticePoint corner{};
        double weight = 1;
        for (unsigned int axis = 0; axis < element.dimension(); ++axis)
        {
          corner[axis] = (bits >> axis & 1) * p;
          weight *= 1 - std::abs(point[axis] - corner[axis]) / static_cast<double>(p);
        }
        sum += weight * at(corner);
        for (unsigned int axis = 0; axis < element.dimension(); ++axis)
        {
          LatticePoint on_edge = corner;
          on_edge[axis] = point[axis];
          sum += weight * (at(on_edge) - at(corner));
        }
      }
    element.nodes[index(point)] = nodes.size();
    nodes.push_back(sum);
  }
}

const ElementKind *gmsh_element_kind(const int type)
{
  static const auto kinds = []
  {
    std::map<int, ElementKind> result;
    const auto add = [&](const ElementShape shape, const std::vector<std::array<int, 3>> &rows)
    {
      for (const auto &[number, order, n_nodes] : rows)
        result.emplace(number, make_element_kind(shape, order, n_nodes));
    };
    add(ElementShape::line, {{1, 1, 2}, {8, 2, 3}, {26, 3, 4}, {27, 4, 5}});
    add(ElementShape::triangle,
        {{2, 1, 3}, {9, 2, 6}, {21, 3, 10}, {23, 4, 15}, {20, 3, 9}, {22, 4, 12}});
    add(ElementShape::quadrilateral,
        {{3, 1, 4}, {10, 2, 9}, {36, 3, 16}, {37, 4, 25}, {16, 2, 8}, {39, 3, 12}, {40, 4, 16}});
    add(ElementShape::hexahedron, {{5, 1, 8},
                                   {12, 2, 27},
                                   {92, 3, 64},
                                   {93, 4, 125},
                                   {17, 2, 20},
                                   {99, 3, 32},
                                   {100, 4, 44}});
    add(ElementShape::tetrahedron,
        {{4, 1, 4}, {11, 2, 10}, {29, 3, 20}, {30, 4, 35}, {137, 3, 16}, {32, 4, 22}});
    add(ElementShape::prism, {{6, 1, 6},
                              {13, 2, 18},
                              {90, 3, 40},
                              {91, 4, 75},
                              {18, 2, 15},
                              {111, 3, 24},
                              {112, 4, 33}});
    add(ElementShape::pyramid, {{7, 1, 5},
                                {14, 2, 14},
                                {118, 3, 30},
                                {119, 4, 55},
                                {19, 2, 13},
                                {125, 3, 21},
                                {126, 4, 29}});
    return result;
  }();
  const auto found = kinds.find(type);
  return found == kinds.end() ? nullptr : &found->second;
}
} // namespace fulmar::internal
