#include <fulmar/algebra/shared_failure.h>
#include <fulmar/base/errors.h>
#include <fulmar/io/output_folder.h>

#include <cstring>
#include <fstream>
#include <regex>

namespace fulmar::internal
{
namespace
{
void write_whole_file(const std::filesystem::path &file, const OutputFolder::Writer &writer)
{
  const std::filesystem::path draft = file.string() + ".part";
  std::ofstream stream(draft, std::ios::binary);
  stream.imbue(std::locale::classic());
  writer(stream);
  stream.close();

  std::error_code error(stream ? 0 : errno, std::generic_category());
  if (stream)
    std::filesystem::rename(draft, file, error);
  if (stream && !error)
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
} // namespace fulmar::internal
