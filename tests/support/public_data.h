#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>

namespace fulmar::tests
{
/// The path of a public input file, or nothing where FULMAR_DATA_DIR does not hold it.
inline std::optional<std::filesystem::path> public_data(const std::string &name)
{
  const char *folder = std::getenv("FULMAR_DATA_DIR");
  if (folder == nullptr || !std::filesystem::exists(std::filesystem::path(folder) / name))
    return std::nullopt;
  return std::filesystem::path(folder) / name;
}
} // namespace fulmar::tests
