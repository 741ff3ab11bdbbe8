#pragma once

#include <deal.II/base/mpi.h>

#include <utility>
#include <vector>

namespace fulmar::internal
{
/// Each rank's part, on the first rank only. Parts may be of any type that Boost can serialise.
template <typename Part>
std::vector<Part> gather_on_first(Part own, const MPI_Comm communicator)
{
  // deal.II compresses all that it gathers, so the first rank does not send its own.
  const bool is_first = dealii::Utilities::MPI::this_mpi_process(communicator) == 0;
  std::vector<Part> parts =
      dealii::Utilities::MPI::gather(communicator, is_first ? Part() : std::exchange(own, {}));
  if (is_first)
    parts[0] = std::move(own);
  return parts;
}
} // namespace fulmar::internal
