#include "output_folder.h"

#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <regex>

namespace fulmar::internal
{
namespace
{
/// A network file system may report a full disk only now.
bool flush_to_disk(const std::filesystem::path &file)
{
  const int descriptor = open(file.c_str(), O_RDONLY);
  const bool is_flushed = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
  if (descriptor >= 0)
    close(descriptor);
  return is_flushed;
}

void write_whole_file(const std::filesystem::path &file, const OutputFolder::Writer &writer,
                      const std::filesystem::path &backup = {})
{
  const std::filesystem::path draft = file.string() + ".part";
  std::ofstream stream(draft, std::ios::binary);
  stream.imbue(std::locale::classic());
  writer(stream);
  stream.close();

  const bool is_written = stream && (backup.empty() || flush_to_disk(draft));
  std::error_code error(is_written ? 0 : errno, std::generic_category());
  if (is_written && !backup.empty() && std::filesystem::exists(file, error))
    std::filesystem::rename(file, backup, error);
  if (is_written && !error)
    std::filesystem::rename(draft, file, error);
  if (is_written && !error)
    return;
  const std::string reason = error.message();
  std::filesystem::remove(draft, error);
  throw ComputationError("Cannot write '" + file.string() + "': " + reason + ".");
}

bool is_first_rank(const MPI_Comm communicator)
{
  return dealii::Utilities::MPI::this_mpi_process(communicator) == 0;
}
} // namespace

OutputFolder::OutputFolder(std::filesystem::path folder, const MPI_Comm communicator)
    : path(std::move(folder)), communicator(communicator)
{
  with_shared_failure<InputError>(communicator,
                                  [&]
                                  {
                                    std::error_code error;
                                    if (is_first_rank(communicator))
                                      std::filesystem::create_directories(path, error);
                                    if (error)
                                      throw InputError("Cannot create the output folder '" +
                                                       path.string() + "': " + error.message() +
                                                       ". Choose another with --output.");
                                  });
}

void OutputFolder::write(const std::string &name, const Writer &writer) const
{
  with_shared_failure<ComputationError>(communicator,
                                        [&]
                                        {
                                          if (is_first_rank(communicator))
                                            write_whole_file(path / name, writer);
                                        });
}

void OutputFolder::write_durably(const std::string &name, const std::string &backup,
                                 const Writer &writer) const
{
  with_shared_failure<ComputationError>(communicator,
                                        [&]
                                        {
                                          if (is_first_rank(communicator))
                                            write_whole_file(path / name, writer, path / backup);
                                        });
}

void OutputFolder::write_on_each_rank(const std::string &name, const Writer &writer) const
{
  with_shared_failure<ComputationError>(communicator,
                                        [&] { write_whole_file(path / name, writer); });
}

void OutputFolder::remove(const std::string &pattern) const
{
  with_shared_failure<ComputationError>(
      communicator,
      [&]
      {
        if (!is_first_rank(communicator))
          return;
        const std::regex names(pattern);
        for (const auto &entry : std::filesystem::directory_iterator(path))
          if (std::regex_match(entry.path().filename().string(), names))
            std::filesystem::remove(entry.path());
      });
}

void OutputFolder::rename(const std::string &name, const std::string &new_name) const
{
  with_shared_failure<ComputationError>(communicator,
                                        [&]
                                        {
                                          if (is_first_rank(communicator) &&
                                              std::filesystem::exists(path / name))
                                            std::filesystem::rename(path / name, path / new_name);
                                        });
}

std::optional<std::string> read_on_first_rank(const std::filesystem::path &file,
                                              const MPI_Comm communicator)
{
  std::string bytes;
  std::int64_t size = -1;
  with_shared_failure<InputError>(
      communicator,
      [&]
      {
        std::error_code error;
        if (!is_first_rank(communicator) || !std::filesystem::exists(file, error))
          return;
        size = std::filesystem::file_size(file, error);
        bytes.resize(error ? 0 : size);
        if (error || !std::ifstream(file, std::ios::binary).read(bytes.data(), size))
          throw InputError("Cannot read '" + file.string() +
                           "'. Check that it is a file that you may read.");
      });
  MPI_Bcast(&size, 1, MPI_INT64_T, 0, communicator);
  if (size < 0)
    return std::nullopt;

  bytes.resize(size);
  constexpr std::int64_t largest_message = 1 << 30;
  for (std::int64_t sent = 0; sent < size; sent += largest_message)
    MPI_Bcast(&bytes[sent], std::min(largest_message, size - sent), MPI_CHAR, 0, communicator);
  return bytes;
}
} // namespace fulmar::internal
