#include "stored_level.h"

#include <fulmar/adaptation/forest_refinement.h>
#include <fulmar/algebra/shared_failure.h>
#include <fulmar/fe/projection.h>

#include "flow_start.h"
#include "wider_far_field.h"

namespace fulmar::internal
{
namespace
{
template <int dim>
dealii::CellId lasting_id(const SpaceCell<dim> &cell)
{
  return cell.iterator->reference_cell().is_simplex() ? cell.iterator->id()
                                                      : id_by_block(cell.iterator);
}

template <int dim>
dealii::Point<3> vertex_mean(const SpaceCell<dim> &cell)
{
  dealii::Point<3> mean;
  for (const unsigned int v : cell.iterator->vertex_indices())
    for (unsigned int d = 0; d < dim; ++d)
      mean[d] += cell.iterator->vertex(v)[d] / cell.iterator->n_vertices();
  return mean;
}

template <int dim>
std::unique_ptr<HpSpace<dim>> restore_space(const Run<dim> &run, const Checkpoint &checkpoint,
                                            SpaceAdaptor<dim> &adaptor)
{
  std::map<dealii::CellId, unsigned int> degrees;
  for (const auto &[id, cell] : checkpoint.cells)
    degrees.emplace_hint(degrees.end(), id, cell.degree);
  if constexpr (dim == 2)
  {
    const CaseGeometry &geometry = run.flow_case.geometry;
    if (checkpoint.truncation_radius > 0 &&
        checkpoint.truncation_radius < geometry.truncation_radius)
    {
      TriangleMesh mesh = checkpoint.triangles;
      mesh.domain = geometry.mesh.domain;
      widen_far_field(mesh, *geometry.truncation_radius / checkpoint.truncation_radius);
      for (std::size_t k = checkpoint.triangles.triangles.size(); k < mesh.triangles.size(); ++k)
        degrees[dealii::CellId(k, {})] = run.settings.discretization.degree;
      return adaptor.restore(mesh, degrees);
    }
  }
  return adaptor.restore(checkpoint.triangles, degrees);
}

/// Where the state and the targets' adjoints are among a cell's vectors. It has all adjoints or
/// none.
std::vector<unsigned int> wanted_vectors(const Checkpoint &checkpoint, const Settings &settings)
{
  std::vector<unsigned int> places = {0};
  for (const std::string &target : settings.goal.targets)
  {
    const auto found = std::find(checkpoint.adjoints.begin(), checkpoint.adjoints.end(), target);
    if (found == checkpoint.adjoints.end())
      return {0};
    places.push_back(1 + (found - checkpoint.adjoints.begin()));
  }
  return places;
}

template <int dim>
void copy_values(const Checkpoint &checkpoint, const std::vector<unsigned int> &places,
                 Fields<dim> &fields)
{
  for (const SpaceCell<dim> &cell : fields.space->cells())
  {
    const auto found = checkpoint.cells.find(lasting_id(cell));
    if (found == checkpoint.cells.end())
      continue;
    const StoredCell &stored = found->second;
    const double size = cell.iterator->vertex(0).distance(cell.iterator->vertex(1));
    if (stored.values.size() != cell.n_unknowns * (1 + checkpoint.adjoints.size()) ||
        !(stored.centre.distance(vertex_mean(cell)) <= 1e-6 * size + 1e-13 * stored.centre.norm()))
      throw InputError("its mesh does not lie on this geometry");
    for (std::size_t k = 0; k < places.size(); ++k)
      std::copy_n(&stored.values[std::size_t{places[k]} * cell.n_unknowns], cell.n_unknowns,
                  fields.vectors[k].begin() + cell.offset);
  }
}
} // namespace

template <int dim>
Checkpoint store_level(const Run<dim> &run, const LevelStart<dim> &solution)
{
  const HpSpace<dim> &space = *solution.guesses.space;
  StoredCells cells;
  for (const SpaceCell<dim> &cell : space.cells())
  {
    StoredCell &stored = cells[lasting_id(cell)] = {cell.degree, vertex_mean(cell), {}};
    for (const Vector &vector : solution.guesses.vectors)
      stored.values.insert(stored.values.end(), vector.begin() + cell.offset,
                           vector.begin() + cell.offset + cell.n_unknowns);
  }

  Checkpoint checkpoint;
  checkpoint.dimension = dim;
  checkpoint.truncation_radius = run.flow_case.geometry.truncation_radius.value_or(0);
  checkpoint.expected_error = solution.expected_error;
  checkpoint.adjoints = run.settings.goal.targets;
  checkpoint.triangles = solution.adaptor->triangles();
  checkpoint.cells = gather_cells(cells, space.communicator());
  return checkpoint;
}

template <int dim>
LevelStart<dim> restore_level(const Run<dim> &run, const Checkpoint &checkpoint)
{
  unsigned int highest_degree = 0;
  for (const auto &entry : checkpoint.cells)
    highest_degree = std::max(highest_degree, entry.second.degree);
  constexpr unsigned int highest_possible_degree = 12;
  if (checkpoint.dimension != dim || highest_degree > highest_possible_degree)
    throw InputError("its cells are of another kind");

  const std::shared_ptr<SpaceAdaptor<dim>> adaptor = make_adaptor(run, highest_degree);
  Fields<dim> fields{restore_space(run, checkpoint, *adaptor), {}};
  const std::vector<unsigned int> places = wanted_vectors(checkpoint, run.settings);
  fields.vectors.assign(places.size(), fields.space->make_vector());
  fields.vectors[0] = project<dim>(*fields.space, run.flow_case.initial_state);
  with_shared_failure<InputError>(run.session.communicator,
                                  [&] { copy_values(checkpoint, places, fields); });
  return {adaptor, std::move(fields), has_fixed_mesh(run.settings) ? 0 : checkpoint.expected_error};
}

template Checkpoint store_level(const Run<2> &, const LevelStart<2> &);
template LevelStart<2> restore_level(const Run<2> &, const Checkpoint &);
template Checkpoint store_level(const Run<3> &, const LevelStart<3> &);
template LevelStart<3> restore_level(const Run<3> &, const Checkpoint &);
} // namespace fulmar::internal
