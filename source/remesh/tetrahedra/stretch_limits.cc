#include <deque>

#include "stretch_field.h"

namespace fulmar::internal
{
namespace
{
/// In radians, along an edge of unit length.
constexpr double largest_unit_turn = 0.7;

/// An edge of length h bulges by kappa h^2 / 8, which may be this share of its cell's height.
constexpr double largest_bulge_share = 0.12;

void limit_by_curvature(const Surface &surface, const Anchor &anchor,
                        LinkedTetrahedra::Vertex &vertex)
{
  // The curvature grows without bound toward a tip, where one fan of cells can follow it.
  for (const auto &[x, y, z] : surface.tips())
    if ((vertex.inverse * (Point3(x, y, z) - vertex.point)).norm() < 0.7)
      return;
  const Surface::Foot foot = surface.project(vertex.point, anchor);
  const double height = (vertex.stretch * foot.normal).norm();
  const auto inverse_size = [&](const double curvature)
  {
    return std::max(std::abs(curvature) / largest_unit_turn,
                    std::sqrt(std::abs(curvature) / (8 * largest_bulge_share * height)));
  };
  if (Stretch stretch = vertex.stretch;
      limit_stretch(stretch, apply_to_axes(surface.curvature(foot), inverse_size)))
    vertex.set_stretch(stretch);
}

/// The finest vertices go first, so that most vertices are lowered only once.
void limit_growth(const double gradation, LinkedTetrahedra &mesh)
{
  auto &vertices = mesh.vertices;
  std::vector<std::pair<double, unsigned int>> by_volume;
  for (unsigned int v = 0; v < vertices.size(); ++v)
    by_volume.emplace_back(dealii::determinant(vertices[v].stretch), v);
  std::sort(by_volume.begin(), by_volume.end());
  std::deque<unsigned int> queue;
  for (const auto &entry : by_volume)
    queue.push_back(entry.second);

  std::vector<bool> is_queued(vertices.size(), true);
  std::vector<unsigned int> neighbours;
  for (; !queue.empty(); queue.pop_front())
  {
    const LinkedTetrahedra::Vertex &from = vertices[queue.front()];
    is_queued[queue.front()] = false;
    mesh.find_neighbours(queue.front(), neighbours);
    for (const unsigned int v : neighbours)
    {
      const Stretch grown = from.stretch + gradation * from.point.distance(vertices[v].point) *
                                               dealii::unit_symmetric_tensor<3>();
      if (Stretch stretch = vertices[v].stretch; limit_stretch(stretch, dealii::invert(grown)))
      {
        vertices[v].set_stretch(stretch);
        if (!is_queued[v])
          queue.push_back(v);
        is_queued[v] = true;
      }
    }
  }
}
} // namespace

void limit_stretches(const double gradation, LinkedTetrahedra &mesh)
{
  for (const LinkedTetrahedra::Cell &cell : mesh.cells)
    for (unsigned int i = 0; i < 4; ++i)
    {
      const LinkedTetrahedra::Face face = LinkedTetrahedra::face_opposite(cell.corners, i);
      const Anchor anchor = mesh.anchor_of(face);
      if (anchor.is_set() && !mesh.surface.is_plane(anchor.facet))
        for (const unsigned int index : face)
          limit_by_curvature(mesh.surface, anchor, mesh.vertices[index]);
    }
  limit_growth(gradation, mesh);
}
} // namespace fulmar::internal
