#pragma once

#include <fulmar/internal/element_family.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/// What travels with a cell while it is split, merged and sent to another rank.
struct Cargo
{
  /// The levels that its parts should reach: all of them, and those at a corner.
  int level = 0;
  int corner_level = 0;

  /// The degree that they will have.
  unsigned int degree = 0;

  /// Scalar polynomials of one degree, one after another.
  unsigned int carried_degree = 0;
  std::vector<double> modes;
};

/// A cell's weight in the partition: its work and memory go with the entries of its block.
template <int dim>
unsigned int cell_weight(const ElementFamily<dim> &family, const unsigned int degree)
{
  const unsigned int n_modes =
      family.scalar_element(std::min(degree + 1, family.max_degree())).n_dofs_per_cell();
  return n_modes * n_modes;
}

/// Keeps or pads the modes of polynomials, which is their projection in a hierarchical basis.
template <int dim>
void carry_at_degree(const ElementFamily<dim> &family, unsigned int degree, Cargo &cargo);

/**
 * Changes a forest until its cells have the levels of their cargo, and balances it by
 * cell_weight(). The cargo is by active cell index. Splitting keeps its polynomials, and merging
 * projects them.
 */
template <int dim>
void grow_forest(const BlockMesh<dim> &roots, const ElementFamily<dim> &family, Forest<dim> &forest,
                 std::vector<Cargo> &cargo);
} // namespace fulmar::internal
