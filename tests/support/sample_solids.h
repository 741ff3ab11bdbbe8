#pragma once

#include <gmsh.h>

#include "geometry/generation/gmsh_session.h"
#include "scratch_folder.h"

namespace fulmar::tests
{
/// Writes what `build` makes in Gmsh to a file of a folder, whose name gives the format.
inline std::string written_by_gmsh(const ScratchFolder &folder, const std::string &name,
                                   const std::function<void()> &build)
{
  std::string path = folder.path / name;
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    internal::with_isolated_gmsh(
        [&](internal::GmshSession & /*session*/)
        {
          build();
          gmsh::model::occ::synchronize();
          gmsh::write(path);
          return std::vector<double>();
        },
        60);
  MPI_Barrier(MPI_COMM_WORLD);
  return path;
}
} // namespace fulmar::tests
