#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace fulmar::internal
{
/// Larger files are refused.
constexpr std::uintmax_t max_cad_bytes = 200000000;

/// What a solid's file says of itself, before OpenCASCADE reads it.
struct CadFile
{
  std::string path;

  /// "step", "iges" or "brep", by the contents.
  std::string format;

  /// OpenCASCADE's name for the file's own unit of length, such as "MM". BREP has none.
  std::string unit;

  std::uint64_t checksum = 0;
};

/// Throws InputError.
CadFile describe_cad(std::string_view bytes, const std::string &path);

/// The same for a file.
CadFile read_cad_file(const std::filesystem::path &path);
} // namespace fulmar::internal
