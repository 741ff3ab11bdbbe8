#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "forest_roots.h"

namespace fulmar::internal
{
/**
 * Splits and merges the quadrilaterals or hexahedra of a p4est forest, whose roots are the blocks.
 * The elements are tensor_family().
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
                   MPI_Comm communicator, bool is_axisymmetric = false);

  std::unique_ptr<SpaceAdaptor<dim>> clone() const override
  {
    return std::make_unique<ForestRefinement>(*this);
  }

  std::unique_ptr<HpSpace<dim>> uniform_space(unsigned int degree) const override;

  bool touches_corner(const SpaceCell<dim> &cell) const override;

  RefinementPlan<dim> choose(const HpSpace<dim> &space, const std::vector<CellError> &errors,
                             const RefinementOptions &options) const override;

  StoredMesh store(const HpSpace<dim> &space) const override;
  std::unique_ptr<HpSpace<dim>> restore(const StoredMesh &mesh) override;

  Fields<dim> adapt(const Fields<dim> &fields, const RefinementPlan<dim> &plan) override;

private:
  void set_mesh(MappedMesh<dim> mesh);

  /// The blocks, turned as deal.II needs them.
  std::shared_ptr<const BlockMesh<dim>> roots;

  std::shared_ptr<const ElementFamily<dim>> family;
  MPI_Comm communicator;
  bool is_axisymmetric;
  MappedMesh<dim> present_mesh;
};
} // namespace fulmar::internal
