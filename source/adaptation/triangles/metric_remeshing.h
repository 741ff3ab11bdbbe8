#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "fe/distribute_mesh.h"

namespace fulmar::internal
{
/// Builds a new mesh of triangles at each level, in the metric of the targets. Each rank has a
/// part.
class MetricRemeshing : public SpaceAdaptor<2>
{
public:
  MetricRemeshing(TriangleMesh first_mesh, std::shared_ptr<const ElementFamily<2>> family,
                  MPI_Comm communicator, bool is_axisymmetric = false);

  std::unique_ptr<SpaceAdaptor<2>> clone() const override
  {
    return std::make_unique<MetricRemeshing>(*this);
  }

  std::unique_ptr<HpSpace<2>> uniform_space(unsigned int degree) const override;

  bool touches_corner(const SpaceCell<2> &cell) const override;
  bool touches_kink(const SpaceCell<2> &cell) const override;

  RefinementPlan<2> choose(const HpSpace<2> &space, const std::vector<CellError> &errors,
                           const RefinementOptions &options) const override;

  StoredMesh store(const HpSpace<2> &space) const override;
  std::unique_ptr<HpSpace<2>> restore(const StoredMesh &mesh) override;

  Fields<2> adapt(const Fields<2> &fields, const RefinementPlan<2> &plan) override;

  /// The same cells on the same ranks, with other vertices and the degrees of a space.
  std::unique_ptr<HpSpace<2>> move(std::vector<LooseTriangle> cells, const HpSpace<2> &space);

  const TrianglePart &part() const { return *present_part; }

private:
  /// Takes any shares of a mesh, and balances them by their degrees.
  void balance(std::vector<LooseTriangle> cells);

  void set_part(std::vector<LooseTriangle> cells);

  /// With the degrees of the part's cells.
  std::unique_ptr<HpSpace<2>> present_space() const;

  std::vector<LooseTriangle> remeshed(const HpSpace<2> &space, const RefinementPlan<2> &plan) const;

  Domain domain;
  std::shared_ptr<const ElementFamily<2>> family;
  MPI_Comm communicator;
  bool is_axisymmetric;
  std::shared_ptr<const TrianglePart> present_part;

  /// By vertex of the part's patch.
  std::vector<bool> is_corner;
  std::vector<bool> is_kink;
};
} // namespace fulmar::internal
