#pragma once

#include <fulmar/internal/hp_space.h>

#include <deal.II/fe/fe_values.h>

namespace fulmar::internal
{
/**
 * The geometry and the traces of an HpSpace on tetrahedra, for any mapping.
 *
 * A face's points follow its vertices in the order of their coordinates. So both its cells, on any
 * ranks, have the same ones, whatever orientations a version of deal.II gives its faces.
 *
 * A curved cell keeps a straight one's rule, of degree 2p + 1. Its metric terms are taken on a
 * larger rule and projected onto the degree p + 1, so that a free stream stays exact.
 */
class TetrahedronGeometry
{
public:
  using Cell = MappedMesh<3>::Cell;

  TetrahedronGeometry(const dealii::Mapping<3> &mapping, const ElementFamily<3> &family)
      : mapping(mapping), family(family)
  {
  }

  /// The two degrees are those of the kept rule and of the larger one.
  std::vector<CellPoint<3>> cell_points(const Cell &cell, unsigned int degree,
                                        unsigned int metric_degree);
  std::vector<FacePoint<3>> face_points(const Cell &cell, unsigned int face, unsigned int degree,
                                        unsigned int metric_degree);

  const ShapeTable *trace(const Cell &cell, unsigned int face, unsigned int degree,
                          unsigned int quadrature_degree) const;

private:
  /// The numbers of a face's vertices in its cell, in that order.
  using Corners = std::array<unsigned int, 3>;

  /// Carries weighted values from a larger rule to a kept one.
  struct Condensation
  {
    template <int dim>
    static Condensation between(unsigned int degree, unsigned int metric_degree);

    template <typename Value>
    std::vector<Value> operator()(const std::vector<Value> &values) const;

    std::size_t n_kept = 0;
    std::vector<double> factors;
  };

  static Corners corners_of(const Cell &cell, unsigned int face);
  static dealii::Quadrature<3> face_rule(const Corners &corners, unsigned int degree);

  /// At the points of the cell's rule, or of a face's.
  const dealii::FEValues<3> &values_at(const Cell &cell, const std::optional<Corners> &corners,
                                       unsigned int degree);

  const dealii::Mapping<3> &mapping;
  const ElementFamily<3> &family;
  std::map<std::pair<std::optional<Corners>, unsigned int>, std::unique_ptr<dealii::FEValues<3>>>
      known_values;

  /// By the rule's dimension and the two degrees.
  std::map<std::array<unsigned int, 3>, Condensation> condensations;
};
} // namespace fulmar::internal
