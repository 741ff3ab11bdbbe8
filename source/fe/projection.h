#pragma once

#include <fulmar/internal/hp_space.h>

namespace fulmar::internal
{
/// The L2 projection of a function, cell by cell and on the reference cell.
template <int dim>
Vector
project(const HpSpace<dim> &space,
        const std::function<PointVector<n_equations<dim>>(const dealii::Point<dim> &)> &function);

/// The same projection of a vector of another space on the same cells. Raising degrees is exact.
template <int dim>
Vector change_degrees(const HpSpace<dim> &from, const Vector &vector, const HpSpace<dim> &to);

/// The values at a cell's quadrature points, followed by those at its faces' points.
template <int dim>
void evaluate_everywhere(const HpSpace<dim> &space, const SpaceCell<dim> &cell,
                         const double *coefficients,
                         std::vector<PointVector<n_equations<dim>>> &values);

template <int dim>
PointVector<n_equations<dim>> cell_mean(const SpaceCell<dim> &cell, const Vector &vector);
} // namespace fulmar::internal
