#include "shared_remeshing.h"

#include "parallel/simplex_shares.h"

namespace fulmar::internal
{
std::vector<LooseTetrahedron> remesh_shares(const Surface &surface,
                                            std::vector<MetricTetrahedron> cells,
                                            const MPI_Comm communicator)
{
  // On each side of a cut.
  constexpr unsigned int n_layers = 2;

  // Each pass leaves the places where two of its cuts cross. The mesh is valid after each.
  constexpr unsigned int most_passes = 8;

  namespace mpi = dealii::Utilities::MPI;
  TetrahedralOptions options;
  options.name_step = mpi::n_mpi_processes(communicator);
  const auto waits = [](const MetricTetrahedron &cell)
  { return std::count(cell.is_waiting.begin(), cell.is_waiting.end(), true) > 0; };
  std::vector<MetricTetrahedron> done;
  for (unsigned int pass = 1;; ++pass)
  {
    options.first_name =
        std::max(end_of_names(cells, communicator), end_of_names(done, communicator)) +
        mpi::this_mpi_process(communicator);
    cells = remesh_tetrahedra(surface, cells, options);
    done.insert(done.end(), cells.begin(), cells.end());
    if (pass == most_passes ||
        !mpi::logical_or(std::any_of(done.begin(), done.end(), waits), communicator))
      break;
    cells = take_bands(done, n_layers, communicator);
  }

  std::vector<LooseTetrahedron> result(done.begin(), done.end());
  std::uint64_t id = count_before(result.size(), communicator);
  for (LooseTetrahedron &cell : result)
    cell.id = id++;
  return result;
}
} // namespace fulmar::internal
