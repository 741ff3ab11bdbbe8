#pragma once

#include <fulmar/adaptation/space_adaptor.h>
#include <fulmar/geometry/triangle_mesh.h>
#include <fulmar/internal/mapped_mesh.h>

namespace fulmar::internal
{
/**
 * Builds a new mesh of triangles at each level, in the metric of the targets. Every rank runs the
 * same remesher on the whole mesh, and keeps its share of the result.
 */
class MetricRemeshing : public SpaceAdaptor<2>
{
public:
  MetricRemeshing(TriangleMesh first_mesh, std::shared_ptr<const ElementFamily<2>> family,
                  MPI_Comm communicator);

  std::unique_ptr<SpaceAdaptor<2>> clone() const override
  {
    return std::make_unique<MetricRemeshing>(*this);
  }

  std::unique_ptr<HpSpace<2>> uniform_space(unsigned int degree) const override;

  bool touches_corner(const SpaceCell<2> &cell) const override;
  bool touches_kink(const SpaceCell<2> &cell) const override;

  RefinementPlan<2> choose(const HpSpace<2> &space, const std::vector<CellError> &errors,
                           const RefinementOptions &options) const override;

  TriangleMesh triangles() const override { return present_mesh; }

  std::unique_ptr<HpSpace<2>>
  restore(const TriangleMesh &triangles,
          const std::map<dealii::CellId, unsigned int> &degrees) override;

  Fields<2> adapt(const Fields<2> &fields, const RefinementPlan<2> &plan) override;

  const TriangleMesh &mesh() const { return present_mesh; }

private:
  void set_mesh(TriangleMesh mesh, const std::vector<unsigned int> &degrees);

  std::shared_ptr<const ElementFamily<2>> family;
  MPI_Comm communicator;
  TriangleMesh present_mesh;
  MappedMesh<2> distributed_mesh;
  std::vector<bool> is_corner;
  std::vector<bool> is_kink;
};
} // namespace fulmar::internal
