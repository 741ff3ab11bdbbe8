#include "forest_restoration.h"

#include <fulmar/base/errors.h>
#include <fulmar/internal/versions.h>

#include <set>

#include "forest_growth.h"
#include "parallel/directory.h"

namespace fulmar::internal
{
namespace
{
// What is stored of a cell is its degree, or one of these.
constexpr unsigned int has_children = -2U;
constexpr unsigned int is_not_stored = -1U;

/// This rank's share of the stored leaves, with their ancestors.
template <int dim>
class StoredForest
{
public:
  explicit StoredForest(const std::map<dealii::CellId, unsigned int> &degrees)
  {
    std::set<dealii::CellId> ancestors;
    for (const auto &[id, degree] : degrees)
    {
      add(id, std::min(degree, has_children - 1));
      const auto path = id.get_child_indices();
      for (std::size_t level = path.size(); level-- > 0;)
        if (!ancestors.emplace(id.get_coarse_cell_id(), level, path.data()).second)
          break;
    }
    for (const dealii::CellId &id : ancestors)
      add(id, has_children);
  }

  /// What any rank has stored of this rank's cells, by active cell index. Collective.
  std::vector<unsigned int> look_up(const Forest<dim> &forest) const
  {
    StoredForest asked = *this;
    for (const auto &cell : forest.active_cell_iterators())
      if (cell->is_locally_owned())
        asked.add(id_by_block(cell), is_not_stored);
    const std::vector<unsigned int> found =
        Directory(asked.keys, communicator_of(forest)).minimum(asked.entries);

    std::vector<unsigned int> result(forest.n_active_cells());
    std::size_t next = keys.size();
    for (const auto &cell : forest.active_cell_iterators())
      if (cell->is_locally_owned())
        result[cell->active_cell_index()] = found[next++];
    return result;
  }

private:
  void add(const dealii::CellId &id, const unsigned int entry)
  {
    // Three bits a child serve a stored id of either dimension.
    keys.push_back(id.to_binary<3>());
    entries.push_back(entry);
  }

  std::vector<dealii::CellId::binary_type> keys;
  std::vector<unsigned int> entries;
};
} // namespace

template <int dim>
std::vector<unsigned int> grow_forest_to(const std::map<dealii::CellId, unsigned int> &degrees,
                                         const ElementFamily<dim> &family, Forest<dim> &forest)
{
  namespace mpi = dealii::Utilities::MPI;
  const MPI_Comm communicator = communicator_of(forest);
  const StoredForest<dim> stored(degrees);
  const std::size_t n_leaves = mpi::sum(degrees.size(), communicator);
  std::vector<unsigned int> found;
  for (bool is_growing = true; is_growing;)
  {
    found = stored.look_up(forest);
    is_growing = false;
    bool is_foreign = false;
    for (const auto &cell : forest.active_cell_iterators())
      if (const unsigned int entry = found[cell->active_cell_index()];
          entry == has_children && cell->level() < deepest_level<dim>)
      {
        cell->set_refine_flag();
        is_growing = true;
      }
      else if (entry > family.max_degree())
        is_foreign = true;

    is_growing = mpi::logical_or(is_growing, communicator);
    if (mpi::logical_or(is_foreign, communicator) ||
        (!is_growing && forest.n_global_active_cells() != n_leaves))
      throw InputError("its cells and degrees are not those of a forest on this geometry");
    if (is_growing)
      forest.execute_coarsening_and_refinement();
  }

  const boost::signals2::scoped_connection weights = forest.signals.weight.connect(
      [&](const auto &cell, const auto /*status*/)
      { return cell_weight(family, found[cell->active_cell_index()]); });
  forest.repartition();
  return stored.look_up(forest);
}

template std::vector<unsigned int> grow_forest_to(const std::map<dealii::CellId, unsigned int> &,
                                                  const ElementFamily<2> &, Forest<2> &);
template std::vector<unsigned int> grow_forest_to(const std::map<dealii::CellId, unsigned int> &,
                                                  const ElementFamily<3> &, Forest<3> &);
} // namespace fulmar::internal
