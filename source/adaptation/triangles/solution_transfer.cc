#include "solution_transfer.h"

#include "fe/curved_mapping.h"
#include "fe/distribute_mesh.h"
#include "fe/orthonormal_basis.h"

namespace fulmar::internal
{
namespace
{
/// Each entry is written by one rank and is zero on the others.
void share(std::vector<double> &values, const MPI_Comm communicator)
{
  dealii::Utilities::MPI::sum(dealii::ArrayView<const double>(values), communicator,
                              dealii::make_array_view(values));
}

std::vector<double> whole_vector(const Vector &vector)
{
  std::vector<double> values(vector.size());
  std::copy(vector.begin(), vector.end(),
            values.begin() + vector.get_partitioner()->local_range().first);
  share(values, vector.get_mpi_communicator());
  return values;
}
} // namespace

std::vector<double>
gather_by_triangle(const HpSpace<2> &space, const unsigned int n,
                   const std::function<void(const SpaceCell<2> &, double *)> &fill)
{
  std::vector<double> values(n * space.mesh().triangulation->n_global_active_cells());
  for (const SpaceCell<2> &cell : space.cells())
    fill(cell, &values[n * triangle_index(cell.iterator)]);
  share(values, space.communicator());
  return values;
}

std::vector<Vector> transfer_vectors(const HpSpace<2> &old_space, const PointLocator &locator,
                                     const std::vector<Vector> &vectors,
                                     const HpSpace<2> &new_space)
{
  const std::vector<double> degrees_and_offsets =
      gather_by_triangle(old_space, 2,
                         [&](const SpaceCell<2> &cell, double *entry)
                         {
                           entry[0] = cell.degree;
                           entry[1] = old_space.layout().partitioner->local_to_global(cell.offset);
                         });
  std::vector<std::vector<double>> sources;
  std::vector<Vector> results;
  for (const Vector &vector : vectors)
  {
    sources.push_back(whole_vector(vector));
    results.push_back(new_space.make_vector());
  }

  const auto &mapping = dynamic_cast<const CurvedMapping &>(*new_space.mesh().mapping);
  new_space.loop_cells(
      [&](const SpaceCell<2> &cell)
      {
        std::vector<double> basis(n_triangle_modes(old_space.family().max_degree()));
        std::vector<std::vector<PointVector<4>>> values(vectors.size());
        PointLocator::Location location;
        const CurvedTriangle &triangle = mapping.triangle(cell.iterator);

        for (const Point2 &unit_point : cell.tables->quadrature.get_points())
        {
          location = locator.locate(triangle.map(unit_point), location.triangle);
          const auto degree = static_cast<unsigned int>(degrees_and_offsets[2 * location.triangle]);
          const auto offset =
              static_cast<std::size_t>(degrees_and_offsets[2 * location.triangle + 1]);
          const unsigned int n = n_triangle_modes(degree);
          orthonormal_values(degree, location.unit_point, basis.data());
          for (unsigned int v = 0; v < vectors.size(); ++v)
          {
            PointVector<4> &value = values[v].emplace_back();
            for (unsigned int c = 0; c < value.size(); ++c)
              value[c] = std::inner_product(basis.data(), basis.data() + n,
                                            &sources[v][offset + c * n], 0.);
          }
        }
        for (unsigned int v = 0; v < vectors.size(); ++v)
          cell.tables->projector.integrate(values[v].data(), results[v].begin() + cell.offset);
      });
  return results;
}
} // namespace fulmar::internal
