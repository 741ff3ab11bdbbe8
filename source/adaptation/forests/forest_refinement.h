#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "geometry/blocks/block_mesh.h"

namespace fulmar::internal
{
/// A cell's id, with the index of its block in place of the number that deal.II gives its tree.
template <typename Cell>
dealii::CellId id_by_block(const Cell &cell)
{
  const dealii::CellId id = cell->id();
  const auto path = id.get_child_indices();
  dealii::TriaIterator<dealii::CellAccessor<Cell::AccessorType::dimension>> root(cell);
  while (root->level() > 0)
    root = root->parent();
  return dealii::CellId(root->index(), path.size(), path.data());
}

/**
 * Splits and merges the quadrilaterals or hexahedra of a p4est forest, whose roots are the blocks.
 * The elements are tensor_family(), and restore() takes id_by_block().
 *
 * A target is in the cell's unit coordinates: a `stretch` of 2^-k times the identity splits it k
 * times, and twice the identity merges it with its siblings if they agree. A `corner_factor` of
 * 2^-k splits the parts at a corner k times more. Neighbours are split too until levels differ by
 * one.
 *
 * Each mesh is a triangulation of its own, so spaces on earlier ones stay valid. Making one throws
 * ComputationError if a curved cell is folded.
 */
template <int dim>
class ForestRefinement : public SpaceAdaptor<dim>
{
public:
  /// `max_degree` is that of the elements, so it includes the degree that enriched spaces add.
  ForestRefinement(const std::shared_ptr<const BlockMesh<dim>> &blocks, unsigned int max_degree,
                   MPI_Comm communicator);

  std::unique_ptr<SpaceAdaptor<dim>> clone() const override
  {
    return std::make_unique<ForestRefinement>(*this);
  }

  std::unique_ptr<HpSpace<dim>> uniform_space(unsigned int degree) const override;

  bool touches_corner(const SpaceCell<dim> &cell) const override;

  RefinementPlan<dim> choose(const HpSpace<dim> &space, const std::vector<CellError> &errors,
                             const RefinementOptions &options) const override;

  std::unique_ptr<HpSpace<dim>>
  restore(const TriangleMesh &triangles,
          const std::map<dealii::CellId, unsigned int> &degrees) override;

  Fields<dim> adapt(const Fields<dim> &fields, const RefinementPlan<dim> &plan) override;

private:
  /// The blocks, turned as deal.II needs them.
  std::shared_ptr<const BlockMesh<dim>> roots;

  std::shared_ptr<const ElementFamily<dim>> family;
  MPI_Comm communicator;
  MappedMesh<dim> present_mesh;
};
} // namespace fulmar::internal
