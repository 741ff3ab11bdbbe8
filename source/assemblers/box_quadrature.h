#pragma once

#include <fulmar/internal/interval.h>

#include <deal.II/base/quadrature.h>

#include <array>
#include <functional>

namespace fulmar::internal
{
/// A point of the unit line, square or cube. Coordinates beyond its axes are 0.
using UnitPoint = std::array<double, 3>;

/// It is flat along the axes where its size is 0.
struct UnitBox
{
  UnitPoint corner{};
  UnitPoint size{};
};

struct WeightedPoint
{
  UnitPoint point;
  double weight;
};

/// Calls `use` with the coordinates of each point of a tensor rule in a box, and with its weight.
template <typename Use>
void for_tensor_points(const UnitBox &box, const dealii::Quadrature<1> &rule, const Use &use)
{
  std::array<unsigned int, 3> counts{};
  for (unsigned int axis = 0; axis < 3; ++axis)
    counts[axis] = box.size[axis] > 0 ? rule.size() : 1;
  for (unsigned int index = 0; index < counts[0] * counts[1] * counts[2]; ++index)
  {
    UnitPoint point = box.corner;
    double weight = 1;
    for (unsigned int axis = 0, rest = index; axis < 3; rest /= counts[axis++])
      if (box.size[axis] > 0)
      {
        point[axis] += box.size[axis] * rule.point(rest % counts[axis])[0];
        weight *= box.size[axis] * rule.weight(rest % counts[axis]);
      }
    use(point, weight);
  }
}

using BoxTest = std::function<Roughness(const UnitBox &)>;

/**
 * A rule for a function that is smooth on every box that passes a test, by dimension reduction
 * (Saye, 2015). A rough box is integrated along parallel lines, each cut where it is rough. The
 * rule across the lines is cut where a feature leaves the box. A box is bisected until its cuts lie
 * on smooth graphs over that cross-section.
 */
std::vector<WeightedPoint> box_quadrature(const UnitBox &box, const BoxTest &test,
                                          const dealii::Quadrature<1> &gauss);
} // namespace fulmar::internal
