#pragma once

#include <deal.II/base/mpi.h>

#include <filesystem>
#include <functional>
#include <ostream>

namespace fulmar::internal
{
/**
 * The folder of a run's results. All ranks call each function, and all throw if one fails. A file
 * appears whole or not at all, so a run that is killed or fills the disk spoils no earlier file.
 */
class OutputFolder
{
public:
  using Writer = std::function<void(std::ostream &)>;

  /// Creates the folder. Throws InputError if that is not possible.
  OutputFolder(std::filesystem::path path, MPI_Comm communicator);

  /// Writes a file on the first rank.
  void write(const std::string &name, const Writer &writer) const;

  /// Writes a file on each rank, under a name of its own.
  void write_on_each_rank(const std::string &name, const Writer &writer) const;

  /// Deletes the files whose whole names match a regular expression.
  void remove(const std::string &pattern) const;

private:
  std::filesystem::path path;
  MPI_Comm communicator;
};
} // namespace fulmar::internal
