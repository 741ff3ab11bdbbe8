#include "stretch_field.h"

namespace fulmar::internal
{
StretchField::StretchField(const LinkedTetrahedra &mesh)
{
  for (const LinkedTetrahedra::Vertex &vertex : mesh.vertices)
    stretches.push_back(vertex.stretch);
  std::vector<unsigned int> pair;
  for (const LinkedTetrahedra::Cell &source : mesh.cells)
  {
    const std::array<Point3, 4> points = mesh.points_of(source.corners);
    Cell cell{points[0], dealii::invert(straight_jacobian(points)), source.corners, {}};
    for (unsigned int i = 0; i < 4; ++i)
    {
      const auto [a, b, c] = LinkedTetrahedra::face_opposite(source.corners, i);
      mesh.find_cells({a, b, c}, pair);
      cell.neighbours[i] =
          pair.size() == 2 ? pair[0] + pair[1] - cells.size() : LinkedTetrahedra::none;
    }
    cells.push_back(cell);
  }
}

Stretch StretchField::at(const Point3 &point, unsigned int &place) const
{
  // A walk in a mesh that is not Delaunay's may circle, and then ends with its best cell.
  constexpr std::size_t most_steps = 200;
  thread_local std::vector<unsigned int> visited;
  visited.clear();
  std::array<double, 4> best{};
  double best_depth = -HUGE_VAL;
  for (unsigned int next = place; next != LinkedTetrahedra::none && visited.size() < most_steps;)
  {
    const Cell &cell = cells[visited.emplace_back(next)];
    const auto weights = barycentric(Point3(cell.to_unit * (point - cell.origin)));
    if (const double depth = *std::min_element(weights.begin(), weights.end()); depth > best_depth)
      std::tie(best, best_depth, place) = std::tie(weights, depth, next);
    next = LinkedTetrahedra::none;
    double lowest = -1e-9;
    for (unsigned int i = 0; i < 4; ++i)
      if (weights[i] < lowest && cell.neighbours[i] != LinkedTetrahedra::none &&
          !LinkedTetrahedra::has(visited, cell.neighbours[i]))
      {
        lowest = weights[i];
        next = cell.neighbours[i];
      }
    // Just beyond a wall there is no better cell to find.
    if (lowest > best_depth / 4 && best_depth > -1)
      break;
  }

  Stretch sum;
  double total = 0;
  for (unsigned int i = 0; i < 4; ++i)
  {
    const double weight = std::max(best[i], 0.);
    sum += weight * stretches[cells[place].corners[i]];
    total += weight;
  }
  return sum / total;
}
} // namespace fulmar::internal
