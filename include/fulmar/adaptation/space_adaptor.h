#pragma once

#include <fulmar/internal/cell_error.h>
#include <fulmar/internal/hp_space.h>
#include <fulmar/internal/loose_tetrahedron.h>
#include <fulmar/internal/loose_triangle.h>

#include <deal.II/base/symmetric_tensor.h>

namespace fulmar::internal
{
/// The highest degree of a solution that the elements and curved walls have been verified for.
constexpr unsigned int max_supported_degree = 12;

struct RefinementOptions
{
  /// Equal degrees give h adaptation.
  unsigned int min_degree = 1;
  unsigned int max_degree = 9;

  /// 1 gives isotropic cells.
  double max_aspect_ratio = 1e4;

  /// The factor by which the sum of the cells' errors should fall,
  double reduction = 0.1;

  /// unless that takes more scalar unknowns than this.
  double max_unknowns = std::numeric_limits<double>::infinity();

  /// It falls further, if it would take fewer than this.
  double min_unknowns = 0;

  /// Changing degrees alone is more predictable, and suits a last step.
  bool may_keep_cells = false;

  /// That of the shocks' profiles on the next mesh.
  double diffusivity = 0;

  /// A corner is not refined for an error below this, however little that would cost.
  double least_corner_error = 0;
};

/// The target metric and degree of one cell: what should take its place on the next mesh.
template <int dim>
struct CellTarget
{
  /// Size and shape: the map from a regular cell with unit edges.
  dealii::SymmetricTensor<2, dim> stretch;

  /// A real number, as it is averaged before it is rounded.
  double degree = 0;

  /// Where the cell touches a corner: the size at the corner itself, over the size above.
  double corner_factor = 1;

  /// Its weight where the targets of neighbours are averaged.
  double weight = 1;
};

template <int dim>
struct RefinementPlan
{
  /// One for each of this rank's cells.
  std::vector<CellTarget<dim>> cells;

  /// Whether only the degrees are to change. It is the same on all ranks.
  bool keeps_cells = false;

  /// The scalar unknowns that all ranks' targets should come to.
  double n_unknowns = 0;
};

/// Vectors, and the space that they are in.
template <int dim>
struct Fields
{
  std::shared_ptr<const HpSpace<dim>> space;
  std::vector<Vector> vectors;
};

/// A mesh with its degrees. Each cell is on one rank, which may be any.
struct StoredMesh
{
  /// Empty for other cells.
  std::vector<LooseTriangle> triangles;

  /// The degrees of a forest's cells. An id has the index of its root.
  std::map<dealii::CellId, unsigned int> leaves;

  /// On all ranks: the vertices of root after root, in the order that turns each. They may be left
  /// out.
  std::vector<unsigned int> roots;

  /// Tetrahedra, and on all ranks the surface that they lie on.
  std::vector<LooseTetrahedron> tetrahedra{};
  std::shared_ptr<const Surface> surface{};
};

/// Turns target metrics into the next mesh and degrees, and carries vectors over.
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

  /// The same for a lesser jump in a boundary's tangent or curvature.
  virtual bool touches_kink(const SpaceCell<dim> & /*cell*/) const { return false; }

  /// The plan for the errors of this rank's cells. The space is any on the present mesh.
  virtual RefinementPlan<dim> choose(const HpSpace<dim> &space,
                                     const std::vector<CellError> &errors,
                                     const RefinementOptions &options) const = 0;

  /// The present mesh, with the degrees of a space on it. Simplices have the order of its cells.
  virtual StoredMesh store(const HpSpace<dim> &space) const = 0;

  /**
   * Goes from the first mesh to one that another run had, on any number of ranks. Throws InputError
   * if these are not cells of this geometry.
   */
  virtual std::unique_ptr<HpSpace<dim>> restore(const StoredMesh &mesh) = 0;

  /// The fields are in any space on the present mesh, which the new mesh then replaces.
  virtual Fields<dim> adapt(const Fields<dim> &fields, const RefinementPlan<dim> &plan) = 0;
};
} // namespace fulmar::internal
