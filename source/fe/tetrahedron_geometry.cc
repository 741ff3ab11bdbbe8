#include "tetrahedron_geometry.h"

#include "geometry/surfaces/surface.h"
#include "orthonormal_basis.h"
#include "quadrature.h"

namespace fulmar::internal
{
namespace
{
Point3 unit_vertex(const unsigned int v)
{
  return v == 0 ? Point3() : Point3::unit_vector(v - 1);
}
} // namespace

/// \f$W_s = w_s \sum_i \varphi_i(x_s) \sum_q \varphi_i(x_q)\, w_q g(x_q)\f$
template <int dim>
auto TetrahedronGeometry::Condensation::between(const unsigned int degree,
                                                const unsigned int metric_degree) -> Condensation
{
  const auto shape = dealii::ReferenceCells::get_simplex<dim>();
  const dealii::Quadrature<dim> kept = exact_quadrature<dim>(shape, degree);
  const dealii::Quadrature<dim> large = exact_quadrature<dim>(shape, metric_degree);
  const unsigned int top = (degree + 1) / 2;
  const unsigned int n = n_simplex_modes<dim>(top);
  std::vector<double> at_large(n * large.size());
  for (unsigned int q = 0; q < large.size(); ++q)
    orthonormal_values(top, large.point(q), &at_large[n * q]);
  Condensation result{kept.size(), {}};
  std::vector<double> at_kept(n);
  for (unsigned int s = 0; s < kept.size(); ++s)
  {
    orthonormal_values(top, kept.point(s), at_kept.data());
    for (unsigned int q = 0; q < large.size(); ++q)
      result.factors.push_back(kept.weight(s) * std::inner_product(at_kept.begin(), at_kept.end(),
                                                                   &at_large[n * q], 0.));
  }
  return result;
}

template <typename Value>
std::vector<Value>
TetrahedronGeometry::Condensation::operator()(const std::vector<Value> &values) const
{
  std::vector<Value> sums;
  sums.reserve(n_kept);
  for (const double *factor = factors.data(); sums.size() < n_kept;)
  {
    Value sum{};
    for (const Value &value : values)
      sum += *factor++ * value;
    sums.push_back(sum);
  }
  return sums;
}

auto TetrahedronGeometry::corners_of(const Cell &cell, const unsigned int face) -> Corners
{
  // deal.II's face f is opposite its vertex 3 - f.
  Corners corners;
  for (unsigned int i = 0; i < 3; ++i)
    corners[i] = (4 - face + i) % 4;
  std::sort(corners.begin(), corners.end(),
            [&](const unsigned int a, const unsigned int b)
            { return coordinates_of(cell->vertex(a)) < coordinates_of(cell->vertex(b)); });
  return corners;
}

dealii::Quadrature<3> TetrahedronGeometry::face_rule(const Corners &corners,
                                                     const unsigned int degree)
{
  const dealii::Quadrature<2> rule = exact_quadrature<2>(dealii::ReferenceCells::Triangle, degree);
  std::vector<Point3> points(rule.size());
  for (unsigned int q = 0; q < rule.size(); ++q)
    for (unsigned int i = 0; i < 3; ++i)
      points[q] += barycentric(rule.point(q))[i] * unit_vertex(corners[i]);
  return {points, rule.get_weights()};
}

const dealii::FEValues<3> &TetrahedronGeometry::values_at(const Cell &cell,
                                                          const std::optional<Corners> &corners,
                                                          const unsigned int degree)
{
  auto &values = known_values[{corners, degree}];
  if (!values)
    values = std::make_unique<dealii::FEValues<3>>(
        mapping, family.scalar_element(0),
        corners ? face_rule(*corners, degree) : family.cell_tables(0, degree).quadrature,
        dealii::update_jacobians | dealii::update_quadrature_points);
  values->reinit(cell);
  return *values;
}

std::vector<CellPoint<3>> TetrahedronGeometry::cell_points(const Cell &cell,
                                                           const unsigned int degree,
                                                           const unsigned int metric_degree)
{
  const auto points_of = [&](const unsigned int rule_degree)
  {
    const dealii::FEValues<3> &values = values_at(cell, {}, rule_degree);
    std::vector<CellPoint<3>> points;
    for (const unsigned int q : values.quadrature_point_indices())
    {
      const dealii::Tensor<2, 3> jacobian = values.jacobian(q);
      const double weight = values.get_quadrature().weight(q) * dealii::determinant(jacobian);
      points.push_back({weight, weight * dealii::invert(jacobian), values.quadrature_point(q)});
    }
    return points;
  };
  std::vector<double> weights;
  std::vector<dealii::Tensor<2, 3>> metrics;
  for (const CellPoint<3> &point : points_of(metric_degree))
  {
    weights.push_back(point.weight);
    metrics.push_back(point.metric);
  }
  Condensation &condense = condensations[{{3, degree, metric_degree}}];
  if (condense.factors.empty())
    condense = Condensation::between<3>(degree, metric_degree);
  weights = condense(weights);
  metrics = condense(metrics);

  std::vector<CellPoint<3>> points = points_of(degree);
  for (unsigned int q = 0; q < points.size(); ++q)
  {
    // The projection of a very uneven determinant need not be positive.
    points[q].weight = weights[q] > points[q].weight / 2 ? weights[q] : points[q].weight;
    points[q].metric = metrics[q];
  }
  return points;
}

std::vector<FacePoint<3>> TetrahedronGeometry::face_points(const Cell &cell,
                                                           const unsigned int face,
                                                           const unsigned int degree,
                                                           const unsigned int metric_degree)
{
  const Corners corners = corners_of(cell, face);
  const Vector3 first = unit_vertex(corners[1]) - unit_vertex(corners[0]);
  const Vector3 second = unit_vertex(corners[2]) - unit_vertex(corners[0]);
  const double outward = std::copysign(1., dealii::cross_product_3d(first, second) *
                                               (unit_vertex(corners[0]) - unit_vertex(3 - face)));
  std::vector<Vector3> areas;
  const dealii::FEValues<3> *values = &values_at(cell, corners, metric_degree);
  for (const unsigned int q : values->quadrature_point_indices())
  {
    const dealii::Tensor<2, 3> jacobian = values->jacobian(q);
    areas.push_back(outward * values->get_quadrature().weight(q) *
                    dealii::cross_product_3d(jacobian * first, jacobian * second));
  }
  if (degree < metric_degree)
  {
    Condensation &condense = condensations[{{2, degree, metric_degree}}];
    if (condense.factors.empty())
      condense = Condensation::between<2>(degree, metric_degree);
    areas = condense(areas);
    values = &values_at(cell, corners, degree);
  }

  std::vector<FacePoint<3>> points;
  points.reserve(areas.size());
  for (unsigned int q = 0; q < areas.size(); ++q)
    points.push_back({areas[q].norm(), areas[q] / areas[q].norm(), values->quadrature_point(q)});
  return points;
}

const ShapeTable *TetrahedronGeometry::trace(const Cell &cell, const unsigned int face,
                                             const unsigned int degree,
                                             const unsigned int quadrature_degree) const
{
  const Corners corners = corners_of(cell, face);
  return &family.face_table(
      {{degree, quadrature_degree, corners[0], corners[1], corners[2]}},
      [&] { return family.values_at(degree, face_rule(corners, quadrature_degree).get_points()); });
}
} // namespace fulmar::internal
