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

  /**
   * Writes one file from the bytes of all ranks in turn, each its own. It is on the disk before
   * this returns, and the file that it replaces is kept as `backup`.
   */
  void write_jointly(const std::string &name, const std::string &backup,
                     const std::string &bytes) const;

  /// Writes a file on each rank, under a name of its own.
  void write_on_each_rank(const std::string &name, const Writer &writer) const;

  /// Deletes the files whose whole names match a regular expression.
  void remove(const std::string &pattern) const;

  /// Does nothing where there is no such file.
  void rename(const std::string &name, const std::string &new_name) const;

  /// Moves all files of a folder on the same file system into this one, those of its subfolders
  /// too.
  void take_files_of(const std::filesystem::path &other) const;

  /// Deletes a subfolder with all that it holds, if there is one.
  void remove_folder(const std::string &name) const;

private:
  std::filesystem::path path;
  MPI_Comm communicator;
};

/// Bytes of which any stretch can be read.
struct ByteSource
{
  std::uint64_t size = 0;

  /// Takes an offset and a count within the size. Throws InputError.
  std::function<std::string(std::uint64_t, std::uint64_t)> read;
};

/// A file for all ranks to read, or nothing if the first sees none. Throws InputError.
std::optional<ByteSource> open_on_all_ranks(const std::filesystem::path &file,
                                            MPI_Comm communicator);

/// The bytes of a file as the first rank sees it, on all ranks. Nothing if there is no such file.
std::optional<std::string> read_on_first_rank(const std::filesystem::path &file,
                                              MPI_Comm communicator);
} // namespace fulmar::internal
