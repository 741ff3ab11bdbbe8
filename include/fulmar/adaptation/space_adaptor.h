#pragma once

#include <fulmar/fe/hp_space.h>

#include <deal.II/base/symmetric_tensor.h>

namespace fulmar::internal
{
/// What should take the place of one cell.
template <int dim>
struct CellWish
{
  /// Size and shape: the map from a regular cell with unit edges.
  dealii::SymmetricTensor<2, dim> stretch;

  /// A real number, as it is averaged before it is rounded.
  double degree = 0;

  /// Where the cell touches a corner: the size at the corner itself, over the size above.
  double corner_factor = 1;

  /// Its say where the wishes of neighbours are averaged.
  double weight = 1;
};

template <int dim>
struct Wishes
{
  /// One for each of this rank's cells.
  std::vector<CellWish<dim>> cells;

  /// Whether only the degrees are to change. It is the same on all ranks.
  bool keeps_cells = false;

  /// The scalar unknowns that all ranks' wishes should come to.
  double n_unknowns = 0;
};

/// Vectors, and the space that they are in.
template <int dim>
struct Fields
{
  std::shared_ptr<const HpSpace<dim>> space;
  std::vector<Vector> vectors;
};

/// Turns wishes into the next mesh and degrees, and carries vectors over.
template <int dim>
class SpaceAdaptor
{
public:
  virtual ~SpaceAdaptor() = default;

  /// A copy, to which a caller can go back.
  virtual std::unique_ptr<SpaceAdaptor> clone() const = 0;

  /// A space of one degree on the present mesh.
  virtual std::unique_ptr<HpSpace<dim>> uniform_space(unsigned int degree) const = 0;

  /// Whether a cell of the present mesh touches a corner of the domain.
  virtual bool touches_corner(const SpaceCell<dim> &cell) const = 0;

  /// The fields are in any space on the present mesh, which the new mesh then replaces.
  virtual Fields<dim> adapt(const Fields<dim> &fields, const Wishes<dim> &wishes) = 0;
};
} // namespace fulmar::internal
