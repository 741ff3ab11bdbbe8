#include "output_folder.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <regex>

#include "parallel/exchange.h"

namespace fulmar::internal
{
namespace
{
bool is_first_rank(const MPI_Comm communicator)
{
  return dealii::Utilities::MPI::this_mpi_process(communicator) == 0;
}

/// All ranks throw if it fails.
template <typename Error>
void on_first_rank(const MPI_Comm communicator, const std::function<void()> &step)
{
  with_shared_failure<Error>(
      communicator, is_first_rank(communicator) ? step : [] {});
}

/// An NFS client forgets what it has cached of a folder's names when it opens the folder.
void refresh_folder_of(const std::filesystem::path &file)
{
  std::error_code ignored;
  const std::filesystem::directory_iterator listing(file.parent_path(), ignored);
}

std::filesystem::path draft_of(const std::filesystem::path &file)
{
  return file.string() + ".part";
}

/// Removes the draft, and throws.
[[noreturn]] void fail_to_write(const std::filesystem::path &file, const std::error_code &error)
{
  std::error_code ignored;
  std::filesystem::remove(draft_of(file), ignored);
  throw ComputationError("Cannot write '" + file.string() + "': " + error.message() + ".");
}

void replace_with_draft(const std::filesystem::path &file, const std::filesystem::path &backup = {})
{
  std::error_code error;
  if (!backup.empty() && std::filesystem::exists(file, error))
    std::filesystem::rename(file, backup, error);
  if (!error)
    std::filesystem::rename(draft_of(file), file, error);
  if (error)
    fail_to_write(file, error);
}

void write_whole_file(const std::filesystem::path &file, const OutputFolder::Writer &writer)
{
  std::ofstream stream(draft_of(file), std::ios::binary);
  stream.imbue(std::locale::classic());
  writer(stream);
  stream.close();
  if (!stream)
    fail_to_write(file, {errno, std::generic_category()});
  replace_with_draft(file);
}

/// Returns 0 or the error's number. A network file system may report a full disk only at the end.
int write_stretch(const std::filesystem::path &file, const int flags, std::uint64_t offset,
                  std::string_view bytes)
{
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (descriptor < 0)
    return errno;
  int error = 0;
  const bool has_bytes = !bytes.empty();
  while (!bytes.empty() && error == 0)
    if (const ssize_t n = pwrite(descriptor, bytes.data(), bytes.size(), offset); n >= 0)
    {
      offset += n;
      bytes.remove_prefix(n);
    }
    else if (errno != EINTR)
      error = errno;
  if (error == 0 && has_bytes && fsync(descriptor) != 0 && errno != EINVAL)
    error = errno;
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

InputError unreadable_file(const std::filesystem::path &file)
{
  InputError error("Cannot read '" + file.string() +
                   "'. Check that it is a file that you may read.");
  return error;
}

std::string read_stretch(const std::filesystem::path &file, const std::uint64_t offset,
                         const std::uint64_t size)
{
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).seekg(offset).read(bytes.data(), size))
    throw unreadable_file(file);
  return bytes;
}

/// As the first rank sees it. Nothing if there is no such file.
std::optional<std::uint64_t> shared_file_size(const std::filesystem::path &file,
                                              const MPI_Comm communicator)
{
  std::int64_t size = -1;
  on_first_rank<InputError>(communicator,
                            [&]
                            {
                              std::error_code error;
                              if (!std::filesystem::exists(file, error))
                                return;
                              size = std::filesystem::file_size(file, error);
                              if (error)
                                throw unreadable_file(file);
                            });
  MPI_Bcast(&size, 1, MPI_INT64_T, 0, communicator);
  return size < 0 ? std::nullopt : std::optional<std::uint64_t>(size);
}
} // namespace

OutputFolder::OutputFolder(std::filesystem::path folder, const MPI_Comm communicator)
    : path(std::move(folder)), communicator(communicator)
{
  on_first_rank<InputError>(communicator,
                            [&]
                            {
                              std::error_code error;
                              std::filesystem::create_directories(path, error);
                              if (error)
                                throw InputError("Cannot create the output folder '" +
                                                 path.string() + "': " + error.message() +
                                                 ". Choose another with --output.");
                            });
}

void OutputFolder::write(const std::string &name, const Writer &writer) const
{
  on_first_rank<ComputationError>(communicator, [&] { write_whole_file(path / name, writer); });
}

void OutputFolder::write_jointly(const std::string &name, const std::string &backup,
                                 const std::string &bytes) const
{
  const std::filesystem::path file = path / name;
  const auto require_success = [&](const int error)
  {
    if (const int any = dealii::Utilities::MPI::max(error, communicator); any != 0)
      on_first_rank<ComputationError>(communicator,
                                      [&] {
                                        fail_to_write(file, {any, std::generic_category()});
                                      });
  };
  require_success(
      is_first_rank(communicator) ? write_stretch(draft_of(file), O_CREAT | O_TRUNC, 0, {}) : 0);
  refresh_folder_of(file);
  require_success(
      write_stretch(draft_of(file), 0, count_before(bytes.size(), communicator), bytes));
  on_first_rank<ComputationError>(communicator, [&] { replace_with_draft(file, path / backup); });
}

void OutputFolder::write_on_each_rank(const std::string &name, const Writer &writer) const
{
  with_shared_failure<ComputationError>(communicator,
                                        [&] { write_whole_file(path / name, writer); });
}

void OutputFolder::remove(const std::string &pattern) const
{
  on_first_rank<ComputationError>(communicator,
                                  [&]
                                  {
                                    const std::regex names(pattern);
                                    for (const auto &entry :
                                         std::filesystem::directory_iterator(path))
                                      if (std::regex_match(entry.path().filename().string(), names))
                                        std::filesystem::remove(entry.path());
                                  });
}

void OutputFolder::rename(const std::string &name, const std::string &new_name) const
{
  on_first_rank<ComputationError>(communicator,
                                  [&]
                                  {
                                    if (std::filesystem::exists(path / name))
                                      std::filesystem::rename(path / name, path / new_name);
                                  });
}

void OutputFolder::take_files_of(const std::filesystem::path &other) const
{
  on_first_rank<ComputationError>(
      communicator,
      [&]
      {
        const std::filesystem::recursive_directory_iterator listing(other);
        for (const auto &entry : std::vector(begin(listing), end(listing)))
          if (const auto place = path / entry.path().lexically_relative(other);
              entry.is_directory())
            std::filesystem::create_directories(place);
          else
            std::filesystem::rename(entry.path(), place);
      });
}

void OutputFolder::remove_folder(const std::string &name) const
{
  on_first_rank<ComputationError>(communicator, [&] { std::filesystem::remove_all(path / name); });
}

std::optional<ByteSource> open_on_all_ranks(const std::filesystem::path &file,
                                            const MPI_Comm communicator)
{
  const std::optional<std::uint64_t> size = shared_file_size(file, communicator);
  if (!size)
    return std::nullopt;
  refresh_folder_of(file);
  with_shared_failure<InputError>(communicator, [&] { read_stretch(file, 0, 0); });
  return ByteSource{*size, [file](const std::uint64_t offset, const std::uint64_t count)
                    { return read_stretch(file, offset, count); }};
}

std::optional<std::string> read_on_first_rank(const std::filesystem::path &file,
                                              const MPI_Comm communicator)
{
  const std::optional<std::uint64_t> size = shared_file_size(file, communicator);
  if (!size)
    return std::nullopt;
  std::string bytes;
  on_first_rank<InputError>(communicator, [&] { bytes = read_stretch(file, 0, *size); });
  broadcast_bytes(bytes, communicator);
  return bytes;
}
} // namespace fulmar::internal
