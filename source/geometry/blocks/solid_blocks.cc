#include <fulmar/base/errors.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "block_meshes.h"
#include "geometry/cells/mesh_quality.h"
#include "geometry/curves/bump_shape.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
/// Gathers blocks that are the images of cubes in a lattice. The sphere needs four dimensions.
class LatticeBlocks
{
public:
  using Node = std::array<int, 4>;
  using Place = std::array<double, 4>;

  /// Each axis has a range, and a boundary id at either end of it.
  struct Axis
  {
    std::array<int, 2> ends;
    std::array<dealii::types::boundary_id, 2> ids;
  };

  LatticeBlocks(const std::array<Axis, 4> &axes, std::function<dealii::Point<3>(const Place &)> map)
      : axes(axes), map(std::move(map))
  {
  }

  /// Adds all cubes along three axes, in right-handed order, at a level of the remaining one.
  void fill(const std::array<unsigned int, 3> &along, const int level)
  {
    Node node = {{level, level, level, level}};
    const auto [a, b, c] = along;
    for (node[a] = axes[a].ends[0]; node[a] < axes[a].ends[1]; ++node[a])
      for (node[b] = axes[b].ends[0]; node[b] < axes[b].ends[1]; ++node[b])
        for (node[c] = axes[c].ends[0]; node[c] < axes[c].ends[1]; ++node[c])
          add(node, along);
  }

  BlockMesh<3> mesh;

private:
  static Place place_of(const Node &node)
  {
    return {{double(node[0]), double(node[1]), double(node[2]), double(node[3])}};
  }

  unsigned int vertex(const Node &node)
  {
    const auto [entry, is_new] = vertex_of.emplace(node, mesh.vertices.size());
    if (is_new)
    {
      mesh.vertices.push_back(map(place_of(node)));
      mesh.is_corner.push_back(false);
    }
    return entry->second;
  }

  void add(const Node &origin, const std::array<unsigned int, 3> &along)
  {
    Block<3> &block = mesh.blocks.emplace_back();
    for (unsigned int v = 0; v < 8; ++v)
    {
      Node node = origin;
      for (unsigned int d = 0; d < 3; ++d)
        node[along[d]] += v >> d & 1;
      block.vertices[v] = vertex(node);
    }
    for (unsigned int face = 0; face < 6; ++face)
    {
      const unsigned int d = along[face / 2];
      const int side = face % 2;
      block.boundary_ids[face] = origin[d] + side == axes[d].ends[side]
                                     ? axes[d].ids[side]
                                     : dealii::numbers::internal_face_boundary_id;
    }
    block.map = [whole = map, origin, along](const dealii::Point<3> &unit_point)
    {
      Place place = place_of(origin);
      for (unsigned int d = 0; d < 3; ++d)
        place[along[d]] += unit_point[d];
      return whole(place);
    };
  }

  std::array<Axis, 4> axes;
  std::function<dealii::Point<3>(const Place &)> map;
  std::map<Node, unsigned int> vertex_of;
};

void check_block_count(const double n_blocks)
{
  if (n_blocks > max_mesh_cells)
    throw InputError("The first mesh would have more than " + std::to_string(max_mesh_cells) +
                     " cells. Lower its fineness.");
}

/// Linear between whole numbers, so that the grading bends no block's map.
template <typename Grading>
double graded(const double place, const Grading &grading)
{
  const double below = std::floor(place);
  return grading(below) + (place - below) * (grading(below + 1) - grading(below));
}
} // namespace

BlockMesh<3> extruded(const BlockMesh<2> &plane, const double span)
{
  if (!(span > 0 && std::isfinite(span)))
    throw InputError("The span is " + rounded(span) + ". Use a positive length.");
  BlockMesh<3> solid;
  for (const double z : {0., span})
  {
    for (const Point2 &vertex : plane.vertices)
      solid.vertices.emplace_back(vertex[0], vertex[1], z);
    solid.is_corner.insert(solid.is_corner.end(), plane.is_corner.begin(), plane.is_corner.end());
  }
  for (const Block<2> &base : plane.blocks)
  {
    Block<3> &block = solid.blocks.emplace_back();
    block.boundary_ids.fill(side_id);
    for (unsigned int i = 0; i < 4; ++i)
    {
      block.vertices[i] = base.vertices[i];
      block.vertices[i + 4] = base.vertices[i] + plane.vertices.size();
      block.boundary_ids[i] = base.boundary_ids[i];
    }
    if (base.map)
      block.map = [map = base.map, span](const dealii::Point<3> &unit_point)
      {
        const Point2 foot = map({unit_point[0], unit_point[1]});
        return dealii::Point<3>(foot[0], foot[1], span * unit_point[2]);
      };
  }
  return solid;
}

BlockMesh<3> sphere_blocks(const double far_radius, const double fineness)
{
  require_usable_fineness(fineness);
  if (!(far_radius > 0.5 && far_radius <= 1e15))
    throw InputError("The far field's radius is " + rounded(far_radius) +
                     ". Use one above the sphere's, which is 0.5, and up to 1e15.");
  const int n = std::max(1L, std::lround(fineness));
  const double angle = dealii::numbers::PI / 4 / n;
  const double depth = std::log(2 * far_radius);
  const int n_shells = std::max(1L, std::lround(depth / angle));
  check_block_count(6. * n * n * n_shells);

  // Three axes are angles that lead to a point on a cube, and the last counts the shells.
  const auto position = [=](const LatticeBlocks::Place &place)
  {
    const dealii::Point<3> ray(std::tan(angle * place[0]), std::tan(angle * place[1]),
                               std::tan(angle * place[2]));
    return ray * (std::exp(depth * place[3] / n_shells) / (2 * ray.norm()));
  };
  constexpr auto interior = dealii::numbers::internal_face_boundary_id;
  LatticeBlocks lattice({{{{{-n, n}}, {{interior, interior}}},
                          {{{0, n}}, {{side_id, interior}}},
                          {{{0, n}}, {{side_id, interior}}},
                          {{{0, n_shells}}, {{wall_id, far_field_id}}}}},
                        position);
  lattice.fill({{3, 2, 1}}, -n);
  lattice.fill({{3, 2, 0}}, n);
  lattice.fill({{3, 0, 1}}, n);
  lattice.fill({{3, 1, 2}}, n);
  return std::move(lattice.mesh);
}

BlockMesh<3> bump_blocks(const double fineness)
{
  require_usable_fineness(fineness);
  const int n = std::max(1L, std::lround(2 * fineness));
  check_block_count(4. * n * n * n);
  const auto position = [n](const LatticeBlocks::Place &place)
  {
    constexpr double width = 0.5;
    const double along = graded(place[0], [n](const double i) { return bump::along(i / (4 * n)); });
    const double up = graded(place[1], [n](const double j) { return bump::up(j / n); });
    const double across = place[2] / n;
    const double x = bump::half_length * (2 * along - 1);
    const double floor = bump::floor_height(x) * (3 + std::cos(dealii::numbers::PI * across)) / 4;
    return dealii::Point<3>(x, (1 - up) * floor + up * bump::ceiling_height, width * across);
  };
  LatticeBlocks lattice({{{{{0, 4 * n}}, {{inlet_id, outlet_id}}},
                          {{{0, n}}, {{wall_id, ceiling_id}}},
                          {{{0, n}}, {{side_id, side_id}}},
                          {}}},
                        position);
  lattice.fill({{0, 1, 2}}, 0);
  return std::move(lattice.mesh);
}
} // namespace fulmar::internal
