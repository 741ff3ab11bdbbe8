#pragma once

#include "fe/distribute_mesh.h"
#include "fe/projection.h"
#include "random_numbers.h"
#include "ring_meshes.h"

namespace fulmar::tests
{
using Space = internal::HpSpace<2>;
using SpacePointer = std::shared_ptr<Space>;

template <int dim = 2>
typename internal::HpSpace<dim>::DegreeOf uniform_degree(const unsigned int degree)
{
  return [degree](const auto & /*cell*/) { return degree; };
}

/// Degrees at random, and the same however the cells are spread over ranks.
template <int dim = 2>
typename internal::HpSpace<dim>::DegreeOf mixed_degrees(const unsigned int lowest,
                                                        const unsigned int highest)
{
  return [=](const auto &cell)
  { return lowest + RandomNumbers(cell->id().to_string()).below(highest - lowest + 1); };
}

inline SpacePointer triangle_space(const TriangleMesh &mesh, const Space::DegreeOf &degree_of,
                                   const MPI_Comm communicator = MPI_COMM_WORLD)
{
  static const auto family = internal::orthonormal_family(9);
  return std::make_unique<Space>(internal::distribute_mesh(mesh, communicator), family, degree_of);
}

/// Coefficients up to `size`, and the same however the cells are spread over ranks.
template <int dim>
internal::Vector random_vector(const internal::HpSpace<dim> &space, const std::string &seed,
                               const double size = 1)
{
  internal::Vector vector = space.make_vector();
  for (const internal::SpaceCell<dim> &cell : space.cells())
  {
    RandomNumbers random(seed + cell.iterator->id().to_string());
    for (unsigned int i = 0; i < cell.n_unknowns; ++i)
      vector.local_element(cell.offset + i) = size * random();
  }
  return vector;
}

template <int dim>
internal::Vector constant_vector(const internal::HpSpace<dim> &space,
                                 const PointVector<dim + 2> &value)
{
  return internal::project<dim>(space, [&](const auto & /*point*/) { return value; });
}

/// a + factor b
inline internal::Vector combination(internal::Vector a, const double factor,
                                    const internal::Vector &b)
{
  a.add(factor, b);
  return a;
}

/// Where a cell's quadrature point is.
template <int dim>
dealii::Point<dim> position(const internal::HpSpace<dim> &space,
                            const internal::SpaceCell<dim> &cell, const unsigned int q)
{
  return space.mesh().mapping->transform_unit_to_real_cell(cell.iterator,
                                                           cell.tables->quadrature.point(q));
}

/// The L2 norm of a vector less a function, over all components.
template <int dim, typename Function>
double l2_error(const internal::HpSpace<dim> &space, const internal::Vector &vector,
                const Function &function)
{
  // The enriched rule has other points than those at which a projection is best.
  const auto fine = space.enriched();
  const internal::Vector raised = internal::change_degrees(space, vector, *fine);
  std::vector<double> squares;
  std::vector<PointVector<dim + 2>> values;
  for (const internal::SpaceCell<dim> &cell : fine->cells())
  {
    cell.tables->values.evaluate(raised.begin() + cell.offset, values);
    for (unsigned int q = 0; q < values.size(); ++q)
    {
      internal::add(values[q], -1, function(position(*fine, cell, q)));
      squares.push_back(cell.points[q].weight * internal::dot(values[q], values[q]));
    }
  }
  return std::sqrt(fine->sum(squares));
}
} // namespace fulmar::tests
