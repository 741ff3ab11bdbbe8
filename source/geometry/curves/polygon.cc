#include "polygon.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace fulmar::internal
{
namespace
{
/// Whether p and q lie strictly on one side of the line through a and b.
bool on_one_side(const Point2 &a, const Point2 &b, const Point2 &p, const Point2 &q)
{
  // Comparing the two products, unlike a fused difference, gives exactly zero at a shared vertex.
  const auto side = [&](const Point2 &point)
  {
    const double left = (b[0] - a[0]) * (point[1] - a[1]);
    const double right = (b[1] - a[1]) * (point[0] - a[0]);
    return (left > right) - (left < right);
  };
  return side(p) * side(q) > 0;
}
} // namespace

double signed_area(const Polygon &polygon)
{
  double area = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    area += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]) / 2;
  return area;
}

std::vector<std::array<unsigned int, 2>> crossing_sides(const Polygon &polygon)
{
  const unsigned int n = polygon.size();
  const auto end = [&](unsigned int side) -> const Point2 & { return polygon[(side + 1) % n]; };
  const auto low = [&](unsigned int side, unsigned int axis)
  { return std::min(polygon[side][axis], end(side)[axis]); };
  const auto high = [&](unsigned int side, unsigned int axis)
  { return std::max(polygon[side][axis], end(side)[axis]); };

  // A sweep along x meets only a few sides of an airfoil at a time.
  std::vector<unsigned int> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](unsigned int i, unsigned int j) { return low(i, 0) < low(j, 0); });

  std::vector<std::array<unsigned int, 2>> pairs;
  for (unsigned int first = 0; first < n && pairs.size() < 100000; ++first)
    for (unsigned int second = first + 1;
         second < n && low(order[second], 0) <= high(order[first], 0); ++second)
    {
      const auto [i, j] = std::minmax(order[first], order[second]);
      if (j - i == 1 || j - i == n - 1 || low(i, 1) > high(j, 1) || low(j, 1) > high(i, 1))
        continue;
      if (!on_one_side(polygon[i], end(i), polygon[j], end(j)) &&
          !on_one_side(polygon[j], end(j), polygon[i], end(i)))
        pairs.push_back({{i, j}});
    }
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

double distance_to_segment(const Point2 &point, const Point2 &a, const Point2 &b)
{
  const Vector2 side = b - a;
  const Vector2 offset = point - a;
  const double fraction = a == b ? 0 : std::clamp(offset * side / side.norm_square(), 0., 1.);
  return (offset - fraction * side).norm();
}

double signed_distance(const Point2 &point, const Polygon &polygon)
{
  double least = std::numeric_limits<double>::max();
  bool is_inside = false;
  for (std::size_t i = 0; i < polygon.size(); ++i)
  {
    const Point2 &a = polygon[i];
    const Point2 &b = polygon[(i + 1) % polygon.size()];
    least = std::min(least, distance_to_segment(point, a, b));
    if ((a[1] > point[1]) != (b[1] > point[1]) && (cross(b - a, point - a) > 0) == (b[1] > a[1]))
      is_inside = !is_inside;
  }
  return is_inside ? -least : least;
}
} // namespace fulmar::internal
