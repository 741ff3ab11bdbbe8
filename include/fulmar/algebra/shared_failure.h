#pragma once

#include <deal.II/base/mpi.h>

namespace fulmar::internal
{
/// Runs a step that may fail on some ranks only. All ranks then throw, so that none waits forever.
template <typename Error, typename Step>
void with_shared_failure(const MPI_Comm communicator, const Step &step)
{
  std::string message;
  try
  {
    step();
  }
  catch (const std::runtime_error &error)
  {
    message = error.what();
  }

  namespace mpi = dealii::Utilities::MPI;
  const unsigned int n_ranks = mpi::n_mpi_processes(communicator);
  const unsigned int first_failed =
      mpi::min(message.empty() ? n_ranks : mpi::this_mpi_process(communicator), communicator);
  if (first_failed < n_ranks)
    throw Error(mpi::broadcast(communicator, message, first_failed));
}
} // namespace fulmar::internal
