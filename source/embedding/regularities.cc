#include "regularities.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

namespace fulmar::internal
{
namespace
{
/// The ghosts have all faces around the vertices of this rank's cells.
template <int dim>
std::set<unsigned int> corner_vertices(const HpSpace<dim> &space)
{
  // In radians. A polynomial mapping leaves smaller kinks in a smooth wall.
  constexpr double least_turn = 0.05;

  dealii::FEFaceValues<dim> values(
      *space.mesh().mapping, space.family().scalar_element(0), dealii::QTrapezoid<dim - 1>(),
      dealii::update_normal_vectors | dealii::update_quadrature_points);
  std::map<unsigned int, Direction<dim>> first_normals;
  std::set<unsigned int> corners;
  for (unsigned int k = 0; k < space.layout().blocks.size(); ++k)
  {
    const typename MappedMesh<dim>::Cell cell = space.cell(k).iterator;
    for (const unsigned int f : cell->face_indices())
    {
      if (!cell->at_boundary(f) || cell->has_periodic_neighbor(f))
        continue;
      values.reinit(cell, f);
      const auto vertices = space.mesh().mapping->get_vertices(cell);
      for (const unsigned int q : values.quadrature_point_indices())
      {
        const dealii::Point<dim> &point = values.quadrature_point(q);
        const auto nearest = std::min_element(vertices.begin(), vertices.end(),
                                              [&](const auto &a, const auto &b)
                                              { return point.distance(a) < point.distance(b); });
        const unsigned int vertex = cell->vertex_index(nearest - vertices.begin());
        const Direction<dim> &normal = values.normal_vector(q);
        if (first_normals.try_emplace(vertex, normal).first->second * normal < std::cos(least_turn))
          corners.insert(vertex);
      }
    }
  }
  return corners;
}
} // namespace

template <int dim>
std::vector<Regularity> find_regularities(const Estimator<dim> &estimator)
{
  const HpSpace<dim> &space = *estimator.enriched_space();
  const std::set<unsigned int> corners = corner_vertices(space);
  const auto leads_to_boundary = [&](const FaceSide &side)
  {
    const SpaceFace<dim> &face = space.faces()[side.face];
    return face.at_boundary() || space.cell(face.cells[1 - side.side]).at_boundary();
  };

  std::vector<Regularity> regularities(space.cells().size(), Regularity::smooth);
  for (const SpaceCell<dim> &cell : space.cells())
  {
    if (estimator.is_at_shock(cell.index))
      regularities[cell.index] =
          std::any_of(cell.faces.begin(), cell.faces.end(), leads_to_boundary)
              ? Regularity::shock_foot
              : Regularity::shock;
    for (const unsigned int v : cell.iterator->vertex_indices())
      if (corners.count(cell.iterator->vertex_index(v)) != 0)
        regularities[cell.index] = Regularity::corner;
  }
  return regularities;
}

template std::vector<Regularity> find_regularities(const Estimator<2> &);
template std::vector<Regularity> find_regularities(const Estimator<3> &);
} // namespace fulmar::internal
