#pragma once

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>
#include <fulmar/driver/parameters.h>

#include <deal.II/base/multithread_info.h>

// What each public function that solves does first.

namespace fulmar::internal
{
/// Throws InputError on all ranks.
inline void require_valid(const Settings &settings, const MPI_Comm communicator)
{
  int is_initialized = 0;
  MPI_Initialized(&is_initialized);
  if (is_initialized == 0)
    throw InputError(
        "MPI is not initialised. Create a dealii::Utilities::MPI::MPI_InitFinalize first.");
  with_shared_failure<InputError>(communicator, [&] { validate(settings); });
}

/// Sets deal.II's number of threads while it lives.
class ThreadLimit
{
public:
  explicit ThreadLimit(const unsigned int n_threads)
  {
    dealii::MultithreadInfo::set_thread_limit(std::max(n_threads, 1u));
  }
  ~ThreadLimit() { dealii::MultithreadInfo::set_thread_limit(before); }
  ThreadLimit(const ThreadLimit &) = delete;
  ThreadLimit &operator=(const ThreadLimit &) = delete;

private:
  unsigned int before = dealii::MultithreadInfo::n_threads();
};
} // namespace fulmar::internal
