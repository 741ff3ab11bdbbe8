#pragma once

// All that differs between the versions of deal.II and Gmsh. No other file asks for a version.

#include <deal.II/base/qprojector.h>
#include <deal.II/grid/reference_cell.h>
#include <deal.II/grid/tria.h>

#if DEAL_II_VERSION_GTE(9, 7, 0)
#include <deal.II/base/observer_pointer.h>
#else
#include <deal.II/base/smartpointer.h>
#endif

#include <boost/container/small_vector.hpp>

// Only Fulmar's own sources see Gmsh.
#ifdef FULMAR_SEES_GMSH
#include <gmsh.h>
#endif

#include <vector>

namespace dealii
{
template <int dim, int spacedim>
class MappingQ;
}

namespace fulmar::internal
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
template <typename Observed>
using ObserverPointer = dealii::ObserverPointer<Observed>;
#else
template <typename Observed>
using ObserverPointer = dealii::SmartPointer<Observed>;
#endif

/// That of a GridTools::PeriodicFacePair whose faces are not turned.
constexpr unsigned char standard_orientation = DEAL_II_VERSION_GTE(9, 7, 0) ? 0 : 1;

#if DEAL_II_VERSION_GTE(9, 8, 0)
template <int dim>
using ReferenceCell = dealii::ReferenceCell<dim>;

/// What MappingFE::compute_mapping_support_points returns.
template <int dim>
using SupportPoints = boost::container::small_vector<dealii::Point<dim>, 200>;
#else
template <int dim>
using ReferenceCell = dealii::ReferenceCell;

template <int dim>
using SupportPoints = std::vector<dealii::Point<dim>>;
#endif

/// The communicator of a Triangulation or a DoFHandler.
template <typename Mesh>
MPI_Comm communicator_of(const Mesh &mesh)
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
  return mesh.get_mpi_communicator();
#else
  return mesh.get_communicator();
#endif
}

/// Where the points of a cell's face begin in QProjector::project_to_all_faces.
template <int dim, typename Cell>
unsigned int face_offset(const Cell &cell, const unsigned int face, const unsigned int n_points)
{
  using Offset = typename dealii::QProjector<dim>::DataSetDescriptor;
#if DEAL_II_VERSION_GTE(9, 6, 0)
  return Offset::face(cell->reference_cell(), face, cell->combined_face_orientation(face),
                      n_points);
#else
  return Offset::face(cell->reference_cell(), face, cell->face_orientation(face),
                      cell->face_flip(face), cell->face_rotation(face), n_points);
#endif
}

/// Where the points of a subface begin in QProjector::project_to_all_subfaces.
template <int dim, typename Cell>
unsigned int subface_offset(const Cell &cell, const unsigned int face, const unsigned int subface,
                            const unsigned int n_points)
{
  using Offset = typename dealii::QProjector<dim>::DataSetDescriptor;
#if DEAL_II_VERSION_GTE(9, 6, 0)
  return Offset::subface(cell->reference_cell(), face, subface,
                         cell->combined_face_orientation(face), n_points, cell->subface_case(face));
#else
  return Offset::subface(cell->reference_cell(), face, subface, cell->face_orientation(face),
                         cell->face_flip(face), cell->face_rotation(face), n_points,
                         cell->subface_case(face));
#endif
}

/// A MappingQ whose support points a derived class gives. That class includes mapping_q.h.
template <int dim>
class MappingQOfNodes : public dealii::MappingQ<dim, dim>
{
public:
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  explicit MappingQOfNodes(const unsigned int degree) : dealii::MappingQ<dim, dim>(degree) {}

  /// The nodes are in deal.II's hierarchic order, so the vertices come first.
  virtual const std::vector<dealii::Point<dim>> &nodes_of(const Cell &cell) const = 0;

protected:
#if DEAL_II_VERSION_GTE(9, 8, 0)
  void compute_mapping_support_points(const Cell &cell, SupportPoints<dim> &points) const override
  {
    points.assign(nodes_of(cell).begin(), nodes_of(cell).end());
  }
#else
  SupportPoints<dim> compute_mapping_support_points(const Cell &cell) const override
  {
    return nodes_of(cell);
  }
#endif
};

#ifdef FULMAR_SEES_GMSH
inline bool gmsh_is_initialised()
{
#if GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= 10
  return gmsh::isInitialized() != 0;
#else
  // An older Gmsh cannot be asked. Uninitialised, it either throws or leaves the value as it is.
  double verbosity = -1;
  try
  {
    gmsh::option::getNumber("General.Verbosity", verbosity);
  }
  catch (...)
  {
    return false;
  }
  return verbosity >= 0;
#endif
}
#endif
} // namespace fulmar::internal
