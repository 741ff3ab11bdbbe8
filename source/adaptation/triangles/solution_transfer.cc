#include "solution_transfer.h"

#include "fe/curved_mapping.h"
#include "fe/orthonormal_basis.h"
#include "point_locator.h"

namespace fulmar::internal
{
namespace
{
/// The old cells that touch this rank's new ones, each with a list of numbers.
class OldCells
{
public:
  /// `append` adds the numbers of one of this rank's old cells to a list.
  template <typename Append>
  OldCells(const TrianglePart &old_part, const std::vector<LooseTriangle> &new_cells,
           const MPI_Comm communicator, const Append &append)
  {
    const Domain &domain = old_part.patch.mesh.domain;
    const ByRank<unsigned int> wanted =
        touching_triangles(domain, old_part.cells, new_cells, communicator);
    ByRank<std::pair<LooseTriangle, std::size_t>> sent_cells(wanted.size());
    ByRank<double> sent_numbers(wanted.size());
    for (std::size_t rank = 0; rank < wanted.size(); ++rank)
      for (const unsigned int index : wanted[rank])
      {
        const std::size_t start = sent_numbers[rank].size();
        append(index, sent_numbers[rank]);
        sent_cells[rank].emplace_back(old_part.cells[index], sent_numbers[rank].size() - start);
      }

    numbers = concatenated(exchange_lists(std::move(sent_numbers), communicator));
    std::vector<CurvedTriangle> shapes;
    for (const auto &[cell, n] : concatenated(exchange_lists(std::move(sent_cells), communicator)))
    {
      shapes.push_back(curved_triangle(domain, cell, geometry_degree));
      starts.push_back(starts.back() + n);
    }
    locator.emplace(std::move(shapes));
  }

  PointLocator::Location locate(const Point2 &point, const unsigned int guess) const
  {
    return locator->locate(point, guess);
  }

  const double *numbers_of(const unsigned int cell) const { return &numbers[starts[cell]]; }

private:
  std::optional<PointLocator> locator;
  std::vector<double> numbers;
  std::vector<std::size_t> starts = {0};
};
} // namespace

std::vector<Vector> transfer_vectors(const TrianglePart &old_part, const HpSpace<2> &old_space,
                                     const std::vector<Vector> &vectors,
                                     const TrianglePart &new_part, const HpSpace<2> &new_space)
{
  // A cell's numbers are its degree, and then its coefficients in each vector.
  const OldCells old_cells(old_part, new_part.cells, old_space.communicator(),
                           [&](const unsigned int index, std::vector<double> &numbers)
                           {
                             const SpaceCell<2> &cell = old_space.cells()[index];
                             numbers.push_back(cell.degree);
                             for (const Vector &vector : vectors)
                               numbers.insert(numbers.end(), vector.begin() + cell.offset,
                                              vector.begin() + cell.offset + cell.n_unknowns);
                           });

  std::vector<Vector> results(vectors.size(), new_space.make_vector());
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
          location = old_cells.locate(triangle.map(unit_point), location.triangle);
          const double *source = old_cells.numbers_of(location.triangle);
          const auto degree = static_cast<unsigned int>(*source++);
          const unsigned int n = n_triangle_modes(degree);
          orthonormal_values(degree, location.unit_point, basis.data());
          for (std::vector<PointVector<4>> &of_vector : values)
            for (double &component : of_vector.emplace_back())
            {
              component = std::inner_product(basis.data(), basis.data() + n, source, 0.);
              source += n;
            }
        }
        for (unsigned int v = 0; v < vectors.size(); ++v)
          cell.tables->projector.integrate(values[v].data(), results[v].begin() + cell.offset);
      });
  return results;
}

std::vector<double> values_at_centres(const TrianglePart &old_part,
                                      const std::vector<std::array<double, 3>> &field,
                                      const std::vector<LooseTriangle> &cells,
                                      const MPI_Comm communicator)
{
  const OldCells old_cells(
      old_part, cells, communicator,
      [&](const unsigned int index, std::vector<double> &numbers)
      { numbers.insert(numbers.end(), field[index].begin(), field[index].end()); });
  std::vector<double> values;
  PointLocator::Location location;
  for (const LooseTriangle &cell : cells)
  {
    const Point2 centre = curved_triangle(old_part.patch.mesh.domain, cell, geometry_degree)
                              .map(Point2(1. / 3, 1. / 3));
    location = old_cells.locate(centre, location.triangle);
    const double *const at = old_cells.numbers_of(location.triangle);
    values.push_back(at[0] + location.unit_point[0] * (at[1] - at[0]) +
                     location.unit_point[1] * (at[2] - at[0]));
  }
  return values;
}
} // namespace fulmar::internal
