#pragma once

#include <mpi.h>

#include <chrono>
#include <functional>
#include <stdexcept>

namespace fulmar::internal
{
/// Thrown on all ranks, where a run must end with what it has. Its text is a cause and a fix.
class LimitReached : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// Makes all ranks stop together: at the caller's request, at a time limit, or after a failure.
class Watch
{
public:
  /// Zero seconds set no limit. The function may be empty.
  Watch(double max_seconds, std::function<bool()> should_stop, MPI_Comm communicator);
  ~Watch();
  Watch(const Watch &) = delete;
  Watch &operator=(const Watch &) = delete;

  double seconds() const;

  /// All ranks call it. Throws LimitReached once it is time to stop, and ever after.
  void poll();

  bool has_stopped() const { return cause != 0; }

  /**
   * Returns once all ranks have caught an error. If the others go on without one, no collective
   * call is safe any more, and it throws a std::runtime_error that the caller must abort on.
   */
  void require_shared(const std::exception &error) const;

private:
  double max_seconds;
  std::function<bool()> should_stop;
  MPI_Comm communicator;

  /// Only ranks that have failed talk on it.
  MPI_Comm failures = MPI_COMM_NULL;

  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

  /// Why the run has stopped, or zero.
  unsigned int cause = 0;
};
} // namespace fulmar::internal
