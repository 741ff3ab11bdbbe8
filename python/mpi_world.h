#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

// MPI ends the process at most mistakes. These functions throw before it can.

namespace fulmar::python
{
/**
 * Starts MPI unless the interpreter has, and leaves the environment as it was. A process that is
 * `alone` ignores its launcher, as the child of a rank must.
 */
void start_mpi(bool alone);

/// Ends MPI, if this very process has started it.
void finish_mpi();

/// Whether any thread may call MPI, one at a time.
bool allows_threads();

/// The ranks of one call, on a communicator of their own.
class Ranks
{
public:
  /// Of a communicator's Fortran handle, or else of all ranks, unless the process is `alone`.
  Ranks(std::optional<MPI_Fint> handle, bool alone);
  ~Ranks();
  Ranks(const Ranks &) = delete;
  Ranks &operator=(const Ranks &) = delete;

  unsigned int rank() const;
  unsigned int size() const;

  /// The bytes of each rank, on all of them.
  std::vector<std::string> gather(const std::string &bytes) const;

  MPI_Comm communicator = MPI_COMM_NULL;
};
} // namespace fulmar::python
