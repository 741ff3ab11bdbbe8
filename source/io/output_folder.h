#pragma once

#include <deal.II/base/mpi.h>

#include <filesystem>
#include <functional>
#include <optional>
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

  /// The same, on the disk before it returns. The file that it replaces is kept as `backup`.
  void write_durably(const std::string &name, const std::string &backup,
                     const Writer &writer) const;

  /// Writes a file on each rank, under a name of its own.
  void write_on_each_rank(const std::string &name, const Writer &writer) const;

  /// Deletes the files whose whole names match a regular expression.
  void remove(const std::string &pattern) const;

  /// Does nothing where there is no such file.
  void rename(const std::string &name, const std::string &new_name) const;

private:
  std::filesystem::path path;
  MPI_Comm communicator;
};

/// The bytes of a file as the first rank sees it, on all ranks. Nothing if there is no such file.
std::optional<std::string> read_on_first_rank(const std::filesystem::path &file,
                                              MPI_Comm communicator);
} // namespace fulmar::internal
