#pragma once

#include <fulmar/assemblers/shock_capturing.h>

#include "algebra/block_matrix.h"

namespace fulmar::internal
{
template <int dim>
using EulerMatrix = BlockMatrix<n_equations<dim>>;

/**
 * Overwrites `matrix` with the Jacobian of the residual at w, or with the flux matrix. Where
 * `mass_factors` has a number for each cell, that multiple of its mass matrix is added.
 */
template <int dim>
void assemble_matrix(const Discretization<dim> &discretization, const Vector &w,
                     Linearization linearization, EulerMatrix<dim> &matrix,
                     const std::vector<double> &mass_factors = {});

/**
 * The cell, boundary and face terms of that matrix. Each overwrites its own matrices at the
 * quadrature points, so they may run on several threads.
 */
template <int dim>
class MatrixWorkers
{
public:
  /// All ranks call it. The vector must keep its ghosts while this lives.
  MatrixWorkers(const Discretization<dim> &discretization, const Vector &w,
                Linearization linearization, EulerMatrix<dim> &matrix);

  /// \f$-f'(w)\f$ against the gradients, \f$-s'(w)\f$ and the mass against the values, and the
  /// viscosity.
  void cell(const SpaceCell<dim> &cell, double mass_factor) const;

  /// \f$H_b'(w)\f$
  void boundary(const SpaceFace<dim> &face) const;

  /// The derivatives of H by the states on both sides.
  void face(const SpaceFace<dim> &face) const;

private:
  Discretization<dim> discretization;
  const Vector &w;
  Linearization linearization;
  EulerMatrix<dim> &matrix;
  double lift;
  std::unique_ptr<ViscousTerms<dim>> viscosity;
};
} // namespace fulmar::internal
