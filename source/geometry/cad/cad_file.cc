#include "cad_file.h"

#include <fulmar/base/errors.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <array>
#include <fstream>

namespace fulmar::internal
{
namespace
{
/// ISO 10303-41 states a unit as SI_UNIT(prefix, name), or by name as a multiple of such a one.
std::string step_unit(const std::string_view bytes)
{
  std::string text;
  for (const unsigned char sign : bytes)
    if (std::isspace(sign) == 0)
      text += static_cast<char>(std::toupper(sign));
  for (const auto &[mark, unit] : {std::pair("CONVERSION_BASED_UNIT('INCH'", "INCH"),
                                   {"CONVERSION_BASED_UNIT('FOOT'", "FT"},
                                   {"CONVERSION_BASED_UNIT('METRE'", "M"},
                                   {"SI_UNIT(.MILLI.,.METRE.)", "MM"},
                                   {"SI_UNIT(.CENTI.,.METRE.)", "CM"},
                                   {"SI_UNIT($,.METRE.)", "M"}})
    if (text.find(mark) != std::string::npos)
      return unit;
  return "MM";
}

/// It is the 14th parameter of the global section. A text there is its length, an H, and itself.
std::string iges_unit(const std::string_view bytes)
{
  constexpr std::size_t data_columns = 72;
  std::string global;
  for (std::size_t start = 0, end = 0; start < bytes.size(); start = end + 1)
  {
    end = std::min(bytes.find('\n', start), bytes.size());
    if (end - start > data_columns && bytes[start + data_columns] == 'G')
      global += bytes.substr(start, data_columns);
  }
  const char delimiter = global.size() > 2 && global.compare(0, 2, "1H") == 0 ? global[2] : ',';
  std::size_t number = 0;
  unsigned int parameter = 1;
  for (std::size_t k = 0; k < global.size(); ++k)
    if (global[k] >= '0' && global[k] <= '9')
      number = std::min<std::size_t>(10 * number + (global[k] - '0'), global.size());
    else if (global[k] == 'H')
      k += std::exchange(number, 0);
    else if (global[k] == delimiter && parameter++ == 14)
      break;
    else if (global[k] != ' ')
      number = 0;
  constexpr std::array units = {"MM", "INCH", "MM", "MM", "FT", "MM", "M", "MM", "MM", "MM", "CM"};
  return parameter == 15 && number < units.size() ? units[number] : "MM";
}
} // namespace

CadFile describe_cad(const std::string_view bytes, const std::string &path)
{
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  const std::string_view head = bytes.substr(0, 1024);
  if (head.find("ISO-10303-21") != std::string_view::npos)
    return {path, "step", step_unit(bytes), crc.checksum()};
  if (head.find("CASCADE Topology") != std::string_view::npos)
    return {path, "brep", "", crc.checksum()};
  if (head.size() >= 80 && head[72] == 'S' && head.find('\n') >= 80)
    return {path, "iges", iges_unit(bytes), crc.checksum()};
  throw InputError(path +
                   (bytes.empty() ? ": the file is empty."
                                  : ": this is not STEP, IGES or "
                                    "BREP.") +
                   " Export the body as a solid in STEP, or give a mesh with --mesh.");
}

CadFile read_cad_file(const std::filesystem::path &path)
{
  // Only a regular file has a size, so a pipe or a device is never opened.
  std::error_code fault;
  const std::uintmax_t n_bytes = std::filesystem::file_size(path, fault);
  if (fault)
    throw InputError(path.string() + ": cannot read the solid: " + fault.message() +
                     ". Check the path.");
  if (n_bytes > max_cad_bytes)
    throw InputError(path.string() + ": the file has " + std::to_string(n_bytes) +
                     " bytes, and the limit is " + std::to_string(max_cad_bytes) +
                     ". Export only the outer shape.");
  std::string bytes(n_bytes, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), bytes.size()))
    throw InputError(path.string() + ": cannot read the solid. Check its permissions.");
  return describe_cad(bytes, path.string());
}
} // namespace fulmar::internal
