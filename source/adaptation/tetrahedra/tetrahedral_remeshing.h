#pragma once

#include <fulmar/adaptation/space_adaptor.h>

#include "fe/tetrahedral_part.h"
#include "singular_vertices.h"

namespace fulmar::internal
{
/// The same as MetricRemeshing for tetrahedra.
class TetrahedralRemeshing : public SpaceAdaptor<3>
{
public:
  /// All ranks give the whole first mesh.
  TetrahedralRemeshing(const TetrahedralMesh &first_mesh, unsigned int max_degree,
                       MPI_Comm communicator);

  std::unique_ptr<SpaceAdaptor<3>> clone() const override
  {
    return std::make_unique<TetrahedralRemeshing>(*this);
  }

  std::unique_ptr<HpSpace<3>> uniform_space(unsigned int degree) const override;

  bool touches_corner(const SpaceCell<3> &cell) const override { return touches(cell, true); }
  bool touches_kink(const SpaceCell<3> &cell) const override { return touches(cell, false); }

  RefinementPlan<3> choose(const HpSpace<3> &space, const std::vector<CellError> &errors,
                           const RefinementOptions &options) const override;

  StoredMesh store(const HpSpace<3> &space) const override;

  /// The stored surface replaces the first mesh's, if both are of one input.
  std::unique_ptr<HpSpace<3>> restore(const StoredMesh &mesh) override;

  Fields<3> adapt(const Fields<3> &fields, const RefinementPlan<3> &plan) override;

private:
  using SingularVertices = std::unordered_map<std::uint64_t, SingularVertex>;

  /// Takes any shares of a mesh, and balances them by their degrees.
  void balance(std::vector<LooseTetrahedron> cells);

  /// With the degrees of the part's cells.
  std::unique_ptr<HpSpace<3>> present_space() const;

  bool touches(const SpaceCell<3> &cell, bool is_sharp) const;

  std::vector<LooseTetrahedron> remeshed(const RefinementPlan<3> &plan) const;

  std::shared_ptr<const Surface> surface;
  std::shared_ptr<const ElementFamily<3>> family;
  MPI_Comm communicator;
  std::shared_ptr<const TetrahedralPart> part;
  std::shared_ptr<const SingularVertices> singularities;
};
} // namespace fulmar::internal
