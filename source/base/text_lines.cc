#include "text_lines.h"

#include <fulmar/base/errors.h>

#include <boost/algorithm/string/trim.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <fstream>

namespace fulmar::internal
{
namespace
{
template <typename Unit>
std::basic_string<Unit> code_units(const std::string_view bytes, const bool is_big_endian)
{
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i)
  {
    const std::size_t place =
        is_big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= static_cast<Unit>(static_cast<unsigned char>(bytes[i])) << 8 * place;
  }
  return units;
}

std::u32string decode_text(const std::string_view bytes)
{
  namespace convert = boost::locale::conv;

  // A table of numbers is nearly all ASCII, so its zero bytes tell the width and the byte order.
  const auto is_mostly_zero = [&](const std::size_t first)
  {
    std::size_t n_zeros = 0;
    for (std::size_t i = first; i < bytes.size(); i += 4)
      n_zeros += bytes[i] == 0;
    return 8 * n_zeros > bytes.size();
  };
  if (is_mostly_zero(1) && is_mostly_zero(2))
    return code_units<char32_t>(bytes, is_mostly_zero(0));
  if (is_mostly_zero(0) || is_mostly_zero(1))
    return convert::utf_to_utf<char32_t>(code_units<char16_t>(bytes, is_mostly_zero(0)));

  try
  {
    return convert::utf_to_utf<char32_t>(bytes.data(), bytes.data() + bytes.size(), convert::stop);
  }
  catch (const convert::conversion_error &)
  {
    std::u32string latin;
    for (const unsigned char byte : bytes)
      latin += byte;
    return latin;
  }
}

char32_t plain_character(const char32_t character)
{
  if (character == U'\u2212' || character == U'\u2013')
    return '-';
  const bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
  const bool is_space = character == U'\u00a0' || character == U'\u202f' ||
                        character == U'\u3000' || character == U'\ufeff' ||
                        (character >= U'\u2000' && character <= U'\u200b');
  return is_control || is_space ? ' ' : character;
}
} // namespace

std::vector<std::string> text_lines(const std::string_view bytes, const std::string &file_name)
{
  std::u32string text = decode_text(bytes);
  text.erase(text.find_last_not_of(U'\0') + 1);
  if (text.find(U'\0') != std::u32string::npos)
    throw InputError(file_name + ": this is not a text file. Save the points as plain text, with "
                                 "x and y on each line.");

  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();)
  {
    const std::size_t end = std::min(text.find_first_of(U"\r\n", start), text.size());
    std::u32string line = text.substr(start, end - start);
    std::transform(line.begin(), line.end(), line.begin(), plain_character);
    lines.push_back(boost::trim_copy(boost::locale::conv::utf_to_utf<char>(line)));
    start = end + (text.compare(end, 2, U"\r\n") == 0 ? 2 : 1);
  }
  return lines;
}

std::string read_table_file(const std::string &name, const std::string &subject)
{
  std::ifstream file(name, std::ios::binary);
  if (!file)
    throw InputError(subject + " cannot be opened. Check its path and its permissions.");

  // Read in blocks, since a pipe has no size.
  constexpr std::size_t most_megabytes = 16;
  std::string bytes;
  std::array<char, 4096> block{};
  while (file.read(block.data(), block.size()).gcount() > 0)
  {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > most_megabytes << 20)
      throw InputError(subject + " is larger than " + std::to_string(most_megabytes) +
                       " MB. Give the points of one outline.");
  }
  if (file.bad())
    throw InputError(subject +
                     " could not be read to its end. Check that it is a file, and try again.");
  return bytes;
}
} // namespace fulmar::internal
