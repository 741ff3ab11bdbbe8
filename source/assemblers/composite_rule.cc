#include "composite_rule.h"

#include <deal.II/base/quadrature_lib.h>

#include "box_quadrature.h"

namespace fulmar::internal
{
namespace
{
const dealii::Quadrature<1> &gauss_rule(const unsigned int n_points)
{
  thread_local std::map<unsigned int, dealii::QGauss<1>> rules;
  return rules.try_emplace(n_points, n_points).first->second;
}

/// The shape of a face or a cell, as the polynomial through its nodes.
template <int dim>
class NodalShape
{
public:
  NodalShape(const std::vector<FacePoint<dim>> &nodes, const unsigned int n_axes)
      : nodes(nodes), n_axes(n_axes),
        gauss(gauss_rule(std::lround(std::pow(nodes.size(), 1. / n_axes))))
  {
    std::fill_n(whole.size.begin(), n_axes, 1.);
    for_tensor_points(whole, gauss,
                      [&](const UnitPoint & /*point*/, const double weight)
                      { densities.push_back(nodes[densities.size()].weight / weight); });
    Assert(densities.size() == nodes.size(), dealii::ExcMessage("The nodes are no tensor grid."));
  }

  /// The weight is that of a unit of the reference box. It leaves lagrange() at this point.
  FacePoint<dim> at(const UnitPoint &point)
  {
    set_lagrange(point);
    FacePoint<dim> sum{0, {}, {}};
    // Offsets keep a coordinate exact where it is constant.
    for (unsigned int q = 0; q < nodes.size(); ++q)
    {
      sum.weight += values[q] * densities[q];
      sum.normal += values[q] * (nodes[q].normal - nodes[0].normal);
      sum.position += values[q] * (nodes[q].position - nodes[0].position);
    }
    sum.position += nodes[0].position;
    sum.normal += nodes[0].normal;
    if (n_axes < dim)
      sum.normal /= sum.normal.norm();
    return sum;
  }

  const std::vector<double> &lagrange() const { return values; }

  /// The hull of the corners, and twice what the points midway between them bulge beyond it.
  Region<dim> region(const UnitBox &box)
  {
    static const dealii::Quadrature<1> ends_and_middle(
        {dealii::Point<1>(0.), dealii::Point<1>(0.5), dealii::Point<1>(1.)}, {1., 0., 1.});
    Region<dim> inner;
    inner.position.fill({INFINITY, -INFINITY});
    inner.normal = inner.position;
    Region<dim> outer = inner;
    for_tensor_points(box, ends_and_middle,
                      [&](const UnitPoint &unit_point, const double corner_weight)
                      {
                        const FacePoint<dim> point = at(unit_point);
                        widen(outer, point);
                        if (corner_weight > 0)
                          widen(inner, point);
                      });
    for (const auto part : {&Region<dim>::position, &Region<dim>::normal})
      for (unsigned int d = 0; d < dim; ++d)
      {
        Interval &range = (outer.*part)[d];
        const double bulge = range.width() - (inner.*part)[d].width();
        range = {range.lower - bulge, range.upper + bulge};
      }
    return outer;
  }

  BoxTest on_boxes(const RoughnessTest<dim> &test)
  {
    return [this, &test](const UnitBox &box) { return test(region(box)); };
  }

  unsigned int n_nodes_per_axis() const { return gauss.size(); }

  UnitBox whole;

private:
  void set_lagrange(const UnitPoint &point)
  {
    const unsigned int n = gauss.size();
    values.assign(nodes.size(), 1.);
    for (unsigned int axis = 0, stride = 1; axis < n_axes; ++axis, stride *= n)
      for (unsigned int i = n; i-- > 0;)
      {
        double factor = 1;
        for (unsigned int j = 0; j < n; ++j)
          if (j != i)
            factor *= (point[axis] - gauss.point(j)[0]) / (gauss.point(i)[0] - gauss.point(j)[0]);
        for (unsigned int k = 0; k < stride; ++k)
          values[i * stride + k] = factor * values[k];
      }
  }

  static void widen(Region<dim> &region, const FacePoint<dim> &point)
  {
    const auto include = [](Interval &range, const double x)
    {
      range.lower = std::min(range.lower, x);
      range.upper = std::max(range.upper, x);
    };
    for (unsigned int d = 0; d < dim; ++d)
    {
      include(region.position[d], point.position[d]);
      include(region.normal[d], point.normal[d]);
    }
  }

  const std::vector<FacePoint<dim>> &nodes;
  unsigned int n_axes;
  const dealii::Quadrature<1> &gauss;
  std::vector<double> densities;
  std::vector<double> values;
};

} // namespace

template <int dim>
std::optional<CompositeRule<dim>>
CompositeRule<dim>::resolving(const RoughnessTest<dim> &test,
                              const std::vector<FacePoint<dim>> &nodes, const unsigned int n_axes)
{
  if (!test)
    return std::nullopt;
  NodalShape<dim> shape(nodes, n_axes);
  const BoxTest roughness = shape.on_boxes(test);
  if (!roughness(shape.whole).needs_division())
    return std::nullopt;

  // Spaces of different degrees get different rules, so that the estimate sees what these leave.
  const dealii::Quadrature<1> &gauss = gauss_rule(shape.n_nodes_per_axis() + (n_axes < 3 ? 3 : 1));
  CompositeRule rule;
  rule.n_nodes = nodes.size();
  for (const auto &[point, weight] : box_quadrature(shape.whole, roughness, gauss))
  {
    rule.fine_points.emplace_back(shape.at(point)).weight *= weight;
    rule.lagrange.insert(rule.lagrange.end(), shape.lagrange().begin(), shape.lagrange().end());
  }
  return rule;
}

template class CompositeRule<2>;
template class CompositeRule<3>;
} // namespace fulmar::internal
