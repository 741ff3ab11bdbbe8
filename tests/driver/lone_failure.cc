#include <fulmar/base/errors.h>

#include "driver/runtime/watch.h"
#include "sample_run.h"

namespace fulmar::internal
{
TEST(WatchParallel, TellsAFailureOnOneRankFromOneOnAll)
{
  const Watch watch(0, {}, MPI_COMM_WORLD);
  const ComputationError error("The flux is broken.");
  EXPECT_NO_THROW(watch.require_shared(error));
  if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) != 2)
    return;

  const bool fails = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 1;
  std::string message;
  try
  {
    if (fails)
      watch.require_shared(error);
  }
  catch (const std::runtime_error &lone_error)
  {
    message = lone_error.what();
  }
  EXPECT_EQ(message, fails ? "Rank 1 has failed: The flux is broken." : "");

  // A program would abort. Here the other rank must answer the call that is still open.
  MPI_Barrier(MPI_COMM_WORLD);
  if (!fails)
    watch.require_shared(error);
  MPI_Barrier(MPI_COMM_WORLD);
}
} // namespace fulmar::internal
