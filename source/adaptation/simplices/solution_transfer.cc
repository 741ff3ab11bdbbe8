#include "solution_transfer.h"

#include "fe/orthonormal_basis.h"

namespace fulmar::internal
{
/// The old cells that touch this rank's new ones, each with a list of numbers.
template <int dim>
class OldCells
{
public:
  /// `append` adds the numbers of one of this rank's old cells to a list.
  template <typename Append>
  OldCells(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &old_share,
           const std::vector<LooseSimplex<dim>> &new_cells, const MPI_Comm communicator,
           const Append &append)
  {
    const ByRank<unsigned int> wanted =
        touching_cells<dim>(shape_of, old_share, new_cells, communicator);
    ByRank<std::pair<LooseSimplex<dim>, std::size_t>> sent_cells(wanted.size());
    ByRank<double> sent_numbers(wanted.size());
    for (std::size_t rank = 0; rank < wanted.size(); ++rank)
      for (const unsigned int index : wanted[rank])
      {
        const std::size_t start = sent_numbers[rank].size();
        append(index, sent_numbers[rank]);
        sent_cells[rank].emplace_back(old_share[index], sent_numbers[rank].size() - start);
      }

    numbers = concatenated(exchange_lists(std::move(sent_numbers), communicator));
    std::vector<CurvedSimplex<dim>> shapes;
    for (const auto &[cell, n] : concatenated(exchange_lists(std::move(sent_cells), communicator)))
    {
      shapes.push_back(shape_of(cell));
      starts.push_back(starts.back() + n);
    }
    locator.emplace(std::move(shapes));
  }

  auto locate(const dealii::Point<dim> &point, const unsigned int guess) const
  {
    return locator->locate(point, guess);
  }

  const double *numbers_of(const unsigned int cell) const { return &numbers[starts[cell]]; }

private:
  std::optional<PointLocator<dim>> locator;
  std::vector<double> numbers;
  std::vector<std::size_t> starts = {0};
};

template <int dim>
std::vector<Vector>
transfer_vectors(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &old_share,
                 const HpSpace<dim> &old_space, const std::vector<Vector> &vectors,
                 const std::vector<LooseSimplex<dim>> &new_share, const HpSpace<dim> &new_space)
{
  // A cell's numbers are its degree, and then its coefficients in each vector.
  const OldCells<dim> old_cells(shape_of, old_share, new_share, old_space.communicator(),
                                [&](const unsigned int index, std::vector<double> &numbers)
                                {
                                  const SpaceCell<dim> &cell = old_space.cells()[index];
                                  numbers.push_back(cell.degree);
                                  for (const Vector &vector : vectors)
                                    numbers.insert(numbers.end(), vector.begin() + cell.offset,
                                                   vector.begin() + cell.offset + cell.n_unknowns);
                                });

  std::vector<Vector> results(vectors.size(), new_space.make_vector());
  const dealii::Mapping<dim> &mapping = *new_space.mesh().mapping;
  new_space.loop_cells(
      [&](const SpaceCell<dim> &cell)
      {
        std::vector<double> basis(n_simplex_modes<dim>(old_space.family().max_degree()));
        std::vector<std::vector<PointVector<n_equations<dim>>>> values(vectors.size());
        typename PointLocator<dim>::Location location;

        for (const dealii::Point<dim> &unit_point : cell.tables->quadrature.get_points())
        {
          location = old_cells.locate(
              mapping.transform_unit_to_real_cell(cell.iterator, unit_point), location.cell);
          const double *source = old_cells.numbers_of(location.cell);
          const auto degree = static_cast<unsigned int>(*source++);
          const unsigned int n = n_simplex_modes<dim>(degree);
          orthonormal_values(degree, location.unit_point, basis.data());
          for (std::vector<PointVector<n_equations<dim>>> &of_vector : values)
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

template <int dim>
std::vector<double>
values_at_centres(const ShapeOf<dim> &shape_of, const std::vector<LooseSimplex<dim>> &old_share,
                  const std::vector<std::array<double, dim + 1>> &field,
                  const std::vector<LooseSimplex<dim>> &cells, const MPI_Comm communicator)
{
  const OldCells<dim> old_cells(
      shape_of, old_share, cells, communicator,
      [&](const unsigned int index, std::vector<double> &numbers)
      { numbers.insert(numbers.end(), field[index].begin(), field[index].end()); });
  std::vector<double> values;
  typename PointLocator<dim>::Location location;
  dealii::Point<dim> centre;
  std::fill_n(&centre[0], dim, 1. / (dim + 1));
  for (const LooseSimplex<dim> &cell : cells)
  {
    location = old_cells.locate(shape_of(cell).map(centre), location.cell);
    const double *const at = old_cells.numbers_of(location.cell);
    double &value = values.emplace_back(at[0]);
    for (unsigned int d = 0; d < dim; ++d)
      value += location.unit_point[d] * (at[d + 1] - at[0]);
  }
  return values;
}

template std::vector<Vector> transfer_vectors<2>(const ShapeOf<2> &,
                                                 const std::vector<LooseSimplex<2>> &,
                                                 const HpSpace<2> &, const std::vector<Vector> &,
                                                 const std::vector<LooseSimplex<2>> &,
                                                 const HpSpace<2> &);
template std::vector<double> values_at_centres<2>(const ShapeOf<2> &,
                                                  const std::vector<LooseSimplex<2>> &,
                                                  const std::vector<std::array<double, 3>> &,
                                                  const std::vector<LooseSimplex<2>> &, MPI_Comm);
template std::vector<Vector> transfer_vectors<3>(const ShapeOf<3> &,
                                                 const std::vector<LooseSimplex<3>> &,
                                                 const HpSpace<3> &, const std::vector<Vector> &,
                                                 const std::vector<LooseSimplex<3>> &,
                                                 const HpSpace<3> &);
template std::vector<double> values_at_centres<3>(const ShapeOf<3> &,
                                                  const std::vector<LooseSimplex<3>> &,
                                                  const std::vector<std::array<double, 4>> &,
                                                  const std::vector<LooseSimplex<3>> &, MPI_Comm);
} // namespace fulmar::internal
