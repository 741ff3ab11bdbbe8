#pragma once

#include <deal.II/base/mpi.h>

#include <filesystem>

namespace fulmar::internal
{
/**
 * Keeps other runs out of an output folder while it lives. The system lets go of the lock when a
 * process dies, so a killed run blocks none. A file system without locks gives no such guard.
 */
class FolderLock
{
public:
  FolderLock(std::filesystem::path folder, MPI_Comm communicator);
  ~FolderLock();
  FolderLock(const FolderLock &) = delete;
  FolderLock &operator=(const FolderLock &) = delete;

  /**
   * Takes the lock, if the folder exists by now. All ranks call it, and throw InputError if another
   * run has the lock.
   */
  void claim();

private:
  void claim_on_this_rank();

  std::filesystem::path file;
  MPI_Comm communicator;
  int descriptor = -1;
};
} // namespace fulmar::internal
