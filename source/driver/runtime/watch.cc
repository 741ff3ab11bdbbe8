#include "watch.h"

#include <deal.II/base/mpi.h>

#include <thread>

namespace fulmar::internal
{
Watch::Watch(const double max_seconds, std::function<bool()> should_stop,
             const MPI_Comm communicator)
    : max_seconds(max_seconds), should_stop(std::move(should_stop)), communicator(communicator)
{
  MPI_Comm_dup(communicator, &failures);
}

Watch::~Watch()
{
  MPI_Comm_free(&failures);
}

double Watch::seconds() const
{
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Watch::poll()
{
  constexpr unsigned int out_of_time = 1;
  constexpr unsigned int told_to_stop = 2;
  if (max_seconds > 0 && seconds() > max_seconds)
    cause = std::max(cause, out_of_time);
  if (should_stop && should_stop())
    cause = told_to_stop;
  cause = dealii::Utilities::MPI::max(cause, communicator);
  if (cause == 0)
    return;
  throw LimitReached(
      std::string(cause == out_of_time ? "the time is up" : "the run was told to stop") +
      ". Continue it with --resume");
}

void Watch::require_shared(const std::exception &error) const
{
  // A shared error follows a collective call, or work that all ranks do alike.
  const double deadline = 1.1 * seconds() + 5;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &request);
  for (int is_shared = 0; seconds() < deadline;
       std::this_thread::sleep_for(std::chrono::microseconds(100)))
  {
    MPI_Test(&request, &is_shared, MPI_STATUS_IGNORE);
    if (is_shared != 0)
      return;
  }
  throw std::runtime_error("Rank " +
                           std::to_string(dealii::Utilities::MPI::this_mpi_process(communicator)) +
                           " has failed: " + error.what());
}
} // namespace fulmar::internal
