#pragma once

#include <deal.II/base/mpi.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

namespace fulmar::tests
{
/// A new, empty folder that all ranks share, and that is deleted afterwards.
class ScratchFolder
{
public:
  ScratchFolder()
  {
    std::string name = std::filesystem::temp_directory_path() / "fulmar-test-XXXXXX";
    if (is_owner && mkdtemp(name.data()) == nullptr)
      throw std::runtime_error("Cannot create " + name);
    path = dealii::Utilities::MPI::broadcast(MPI_COMM_WORLD, name);
  }

  ~ScratchFolder()
  {
    MPI_Barrier(MPI_COMM_WORLD);
    std::error_code ignored;
    if (is_owner)
      std::filesystem::remove_all(path, ignored);
  }

  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;

  std::string read(const std::string &name) const
  {
    std::ostringstream text;
    text << std::ifstream(path / name).rdbuf();
    return text.str();
  }

  std::set<std::string> names() const
  {
    std::set<std::string> result;
    for (const auto &entry : std::filesystem::directory_iterator(path))
      result.insert(entry.path().filename());
    return result;
  }

  std::filesystem::path path;

private:
  bool is_owner = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
};
} // namespace fulmar::tests
