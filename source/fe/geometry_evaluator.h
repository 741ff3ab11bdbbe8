#pragma once

#include <fulmar/internal/hp_space.h>
#include <fulmar/internal/versions.h>

#include <deal.II/base/qprojector.h>
#include <deal.II/fe/fe_values.h>

#include "condensed_rule.h"
#include "face_areas.h"
#include "quadrature.h"
#include "tetrahedron_geometry.h"

namespace fulmar::internal
{
/// Asks deal.II for the geometry and the traces of an HpSpace, with one FEValues for each rule.
template <int dim>
class GeometryEvaluator
{
public:
  using Cell = typename MappedMesh<dim>::Cell;

  /// A face of a cell, or a subface where the neighbour is finer.
  struct Side
  {
    Cell cell;
    unsigned int face;
    unsigned int subface = dealii::numbers::invalid_unsigned_int;
  };

  GeometryEvaluator(const dealii::Mapping<dim> &mapping, const ElementFamily<dim> &family)
      : mapping(mapping), family(family)
  {
    if constexpr (dim == 3)
      if (family.scalar_element(0).reference_cell().is_simplex())
        tetrahedra.emplace(mapping, family);
  }

  /// A straight simplex has the same Jacobian everywhere.
  std::vector<CellPoint<dim>> affine_cell_points(const Cell &cell,
                                                 const dealii::Quadrature<dim> &rule)
  {
    const CellPoint<dim> unit = cell_points(cell, unit_weight)[0];
    std::vector<CellPoint<dim>> points;
    points.reserve(rule.size());
    const dealii::Tensor<2, dim> jacobian = unit.weight * dealii::invert(unit.metric);
    for (unsigned int q = 0; q < rule.size(); ++q)
      points.push_back({rule.weight(q) * unit.weight, rule.weight(q) * unit.metric,
                        unit.position + jacobian * rule.point(q)});
    return points;
  }

  std::vector<CellPoint<dim>> cell_points(const Cell &cell, const dealii::Quadrature<dim> &rule)
  {
    auto &values = cell_values[&rule];
    if (!values)
      values = std::make_unique<dealii::FEValues<dim>>(mapping, family.scalar_element(0), rule,
                                                       dealii::update_JxW_values |
                                                           dealii::update_inverse_jacobians |
                                                           dealii::update_quadrature_points);
    values->reinit(cell);

    std::vector<CellPoint<dim>> points(rule.size());
    for (unsigned int q = 0; q < rule.size(); ++q)
      points[q] = {values->JxW(q),
                   values->JxW(q) * dealii::Tensor<2, dim>(values->inverse_jacobian(q)),
                   values->quadrature_point(q)};
    return points;
  }

  /// The side must be a whole face.
  std::vector<FacePoint<dim>> face_points(const Side &side, const unsigned int quadrature_degree)
  {
    auto &values = face_values[quadrature_degree];
    if (!values)
      values = std::make_unique<dealii::FEFaceValues<dim>>(
          mapping, family.scalar_element(0), face_rule(side, quadrature_degree),
          dealii::update_JxW_values | dealii::update_normal_vectors |
              dealii::update_quadrature_points);
    values->reinit(side.cell, side.face);

    std::vector<FacePoint<dim>> points(values->n_quadrature_points);
    for (unsigned int q = 0; q < points.size(); ++q)
      points[q] = {values->JxW(q), values->normal_vector(q), values->quadrature_point(q)};
    return points;
  }

  /// The points of a rule of one degree, with the metric terms of a higher one.
  std::vector<CellPoint<dim>> condensed_cell_points(const Cell &cell, const unsigned int degree,
                                                    const unsigned int metric_degree)
  {
    if constexpr (dim == 3)
      if (tetrahedra)
        return tetrahedra->cell_points(cell, degree, metric_degree);
    std::vector<double> weights;
    std::vector<dealii::Tensor<2, dim>> metrics;
    for (const CellPoint<dim> &point :
         cell_points(cell, family.cell_tables(0, metric_degree).quadrature))
    {
      weights.push_back(point.weight);
      metrics.push_back(point.metric);
    }
    const CondensedRule &rule = condensed_rule(degree, metric_degree);
    weights = rule.condense(std::move(weights), dim);
    metrics = rule.condense(std::move(metrics), dim);

    std::vector<CellPoint<dim>> points =
        cell_points(cell, family.cell_tables(0, degree).quadrature);
    for (unsigned int q = 0; q < points.size(); ++q)
    {
      // The projection of a very uneven determinant need not be positive.
      points[q].weight = weights[q] > points[q].weight / 2 ? weights[q] : points[q].weight;
      points[q].metric = metrics[q];
    }
    return points;
  }

  /// The same for a whole face in three dimensions, whose mapping has a degree.
  std::vector<FacePoint<dim>> condensed_face_points(const Side &side,
                                                    const unsigned int mapping_degree,
                                                    const unsigned int degree,
                                                    const unsigned int metric_degree)
  {
    if (tetrahedra)
      return tetrahedra->face_points(side.cell, side.face, degree,
                                     mapping_degree == 1 ? degree : metric_degree);
    if (degree == metric_degree)
      return face_points(side, degree);
    const unsigned int n_nodes = mapping_degree + 1;
    auto &values = face_nodes[n_nodes];
    if (!values)
      values = std::make_unique<dealii::FEFaceValues<dim>>(mapping, family.scalar_element(0),
                                                           dealii::QGaussLobatto<dim - 1>(n_nodes),
                                                           dealii::update_quadrature_points);
    values->reinit(side.cell, side.face);
    FaceAreas::Grid nodes;
    for (const dealii::Point<dim> &node : values->get_quadrature_points())
      nodes.push_back(node - values->quadrature_point(0));
    const FaceAreas &rule =
        face_areas.try_emplace({n_nodes, metric_degree}, n_nodes, metric_degree / 2 + 1)
            .first->second;
    const FaceAreas::Grid areas =
        condensed_rule(degree, metric_degree).condense(rule.of(nodes), dim - 1);

    std::vector<FacePoint<dim>> points = face_points(side, degree);
    const double outward = std::copysign(1., areas[0] * points[0].normal);
    for (unsigned int q = 0; q < points.size(); ++q)
    {
      points[q].weight = areas[q].norm();
      points[q].normal = outward * areas[q] / points[q].weight;
    }
    return points;
  }

  const ShapeTable *trace(const Side &side, const unsigned int degree,
                          const unsigned int quadrature_degree) const
  {
    if constexpr (dim == 3)
      if (tetrahedra)
        return tetrahedra->trace(side.cell, side.face, degree, quadrature_degree);
    return &family.face_table(
        {{degree, quadrature_degree, side.face, side.subface, orientation_of(side)}},
        [&] { return family.values_at(degree, unit_points(side, quadrature_degree)); });
  }

  /// The same at the translates of a face's points, in whose order deal.II does not list them.
  const ShapeTable *periodic_trace(const Side &side, const unsigned int degree,
                                   const unsigned int quadrature_degree, SpaceFace<dim> &face) const
  {
    const std::vector<dealii::Point<dim>> units = unit_points(side, quadrature_degree);
    const unsigned int n = units.size();
    std::vector<dealii::Point<dim>> places;
    for (unsigned int q = 0; q < n; ++q)
    {
      places.push_back(mapping.transform_unit_to_real_cell(side.cell, units[q]));
      face.period += (places[q] - face.points[q].position) / n;
    }

    std::vector<dealii::Point<dim>> ordered;
    unsigned int order = 0;
    for (const FacePoint<dim> &point : face.points)
    {
      const dealii::Point<dim> image = point.position + face.period;
      const unsigned int nearest = std::min_element(places.begin(), places.end(),
                                                    [&](const auto &a, const auto &b) {
                                                      return image.distance(a) < image.distance(b);
                                                    }) -
                                   places.begin();
      // The first two points tell the order of all.
      order = ordered.size() < 2 ? order * n + nearest : order;
      ordered.push_back(units[nearest]);
    }
    return &family.face_table({{degree, quadrature_degree, side.face, side.subface,
                                orientation_of(side) + 8 * (order + 1)}},
                              [&] { return family.values_at(degree, ordered); });
  }

private:
  /// It is below 8.
  static unsigned int orientation_of(const Side &side)
  {
    return side.cell->face_orientation(side.face) + 2 * side.cell->face_flip(side.face) +
           4 * side.cell->face_rotation(side.face);
  }

  const CondensedRule &condensed_rule(const unsigned int degree, const unsigned int metric_degree)
  {
    return condensed_rules
        .try_emplace({degree, metric_degree}, metric_degree / 2 + 1, degree / 2 + 1)
        .first->second;
  }

  static dealii::Quadrature<dim - 1> face_rule(const Side &side, const unsigned int degree)
  {
    return exact_quadrature<dim - 1>(side.cell->reference_cell().face_reference_cell(side.face),
                                     degree);
  }

  /// The points of FEFaceValues or FESubfaceValues, which would tabulate every possible side.
  static std::vector<dealii::Point<dim>> unit_points(const Side &side, const unsigned int degree)
  {
    using Projector = dealii::QProjector<dim>;
    const auto &[cell, face, subface] = side;
    const auto shape = cell->reference_cell();
    const auto rule = face_rule(side, degree);
    const bool is_whole = subface == dealii::numbers::invalid_unsigned_int;
    const auto all = is_whole ? Projector::project_to_all_faces(shape, rule)
                              : Projector::project_to_all_subfaces(shape, rule);
    const unsigned int first = is_whole ? face_offset<dim>(cell, face, rule.size())
                                        : subface_offset<dim>(cell, face, subface, rule.size());
    return {all.get_points().begin() + first, all.get_points().begin() + first + rule.size()};
  }

  const dealii::Mapping<dim> &mapping;
  const ElementFamily<dim> &family;
  std::optional<TetrahedronGeometry> tetrahedra;
  const dealii::Quadrature<dim> unit_weight{dealii::Point<dim>()};
  std::map<const dealii::Quadrature<dim> *, std::unique_ptr<dealii::FEValues<dim>>> cell_values;
  std::map<unsigned int, std::unique_ptr<dealii::FEFaceValues<dim>>> face_values;
  std::map<std::pair<unsigned int, unsigned int>, CondensedRule> condensed_rules;
  std::map<unsigned int, std::unique_ptr<dealii::FEFaceValues<dim>>> face_nodes;
  std::map<std::pair<unsigned int, unsigned int>, FaceAreas> face_areas;
};
} // namespace fulmar::internal
