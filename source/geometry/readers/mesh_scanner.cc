#include "mesh_scanner.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include "base/text_lines.h"
#include "geometry/curves/message_text.h"

namespace fulmar::internal
{
namespace
{
bool is_line_end(const char character)
{
  return character == '\n' || character == '\r';
}

bool is_word_gap(const char character)
{
  return character == ' ' || character == '\t';
}

template <typename Number>
bool parse_mesh_number(std::string_view text, Number &value)
{
  if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    text.remove_prefix(1);
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault == std::errc() && end == text.data() + text.size())
    return true;

  const std::size_t fortran_exponent = text.find_first_of("dD");
  if (std::is_integral_v<Number> || fortran_exponent == std::string_view::npos || text.size() > 64)
    return false;
  return parse_mesh_number(std::string(text).replace(fortran_exponent, 1, "e"), value);
}
} // namespace

std::string printable(const std::string_view text, const std::size_t most_bytes)
{
  std::string start(text.substr(0, most_bytes));
  std::replace_if(
      start.begin(), start.end(), [](const unsigned char byte) { return byte < ' '; }, ' ');
  const std::vector<std::string> lines = text_lines(start, "");
  return (lines.empty() ? "" : lines[0]) + (text.size() > most_bytes ? "..." : "");
}

MeshScanner::MeshScanner(const std::string_view bytes, std::string file_name)
    : bytes(bytes), file_name(std::move(file_name))
{
}

bool MeshScanner::find_text()
{
  while (position < bytes.size())
    if (is_word_gap(peek()))
      ++position;
    else if (is_line_end(peek()) || (is_su2 && peek() == '%'))
      rest_of_line();
    else
      return true;
  return false;
}

void MeshScanner::begin_record(const char *what)
{
  if (!is_binary && !find_text())
    throw truncation(what);
}

void MeshScanner::end_record()
{
  if (is_binary)
    return;
  if (const std::string_view extra = word(); !extra.empty())
    throw error("\"" + printable(extra) + "\" is one value too many. Correct the line, or the " +
                "count of the lines before it.");
  rest_of_line();
}

std::string_view MeshScanner::word()
{
  while (position < bytes.size() && is_word_gap(peek()))
    ++position;
  const std::size_t start = position;
  while (position < bytes.size() && !is_word_gap(peek()) && !is_line_end(peek()) &&
         !(is_su2 && peek() == '%'))
    if (bytes[position++] == '=' && is_su2)
      break;
  return bytes.substr(start, position - start);
}

bool MeshScanner::has_word()
{
  const std::string_view next = word();
  position -= next.size();
  return !next.empty();
}

std::string_view MeshScanner::rest_of_line()
{
  const std::size_t start = position;
  while (position < bytes.size() && !is_line_end(peek()))
    ++position;
  const std::string_view rest = bytes.substr(start, position - start);
  if (position < bytes.size())
  {
    position += bytes.compare(position, 2, "\r\n") == 0 ? 2 : 1;
    ++line_number;
  }
  return rest;
}

void MeshScanner::skip_past(const std::string &text)
{
  while (find_text())
    if (rest_of_line().substr(0, text.size()) == text)
      return;
  throw truncation(printable(text));
}

template <typename Number>
Number MeshScanner::read(const char *what)
{
  Number value = 0;
  if (is_binary)
  {
    std::array<char, sizeof(Number)> raw;
    if (bytes.size() - position < raw.size())
      throw truncation(what);
    position += bytes.copy(raw.data(), raw.size(), position);
    if (swaps_bytes)
      std::reverse(raw.begin(), raw.end());
    std::memcpy(&value, raw.data(), raw.size());
    return value;
  }

  const std::string_view text = word();
  if (parse_mesh_number(text, value))
    return value;
  if (position == bytes.size())
    throw truncation(what);
  throw error(std::string("expected ") + what + ", but found " +
              (text.empty() ? "the end of the line" : "\"" + printable(text) + "\"") +
              ". Correct the line, or the count of the lines before it.");
}

int MeshScanner::integer(const char *what)
{
  return read<std::int32_t>(what);
}

double MeshScanner::real(const char *what)
{
  return read<double>(what);
}

std::size_t MeshScanner::index(const char *what, const unsigned int width)
{
  return is_binary && width == 4 ? read<std::uint32_t>(what) : read<std::uint64_t>(what);
}

std::size_t MeshScanner::count(const char *what, const std::size_t limit, const unsigned int width)
{
  const std::size_t value = index(what, width);
  const std::string statement = what + (" is " + std::to_string(value));
  if (value > limit)
    throw error(statement + ", and the limit is " + std::to_string(limit) +
                ". Correct the count, or use a coarser mesh.");
  if (value > bytes.size() - position)
    throw error(statement + ", but only " + std::to_string(bytes.size() - position) +
                " bytes follow. The file is truncated, or the count is wrong.");
  return value;
}

dealii::Point<3> MeshScanner::point(const unsigned int n_coordinates)
{
  // High powers of lengths must stay finite.
  constexpr double largest = 1e15;
  dealii::Point<3> result;
  for (unsigned int axis = 0; axis < n_coordinates; ++axis)
  {
    result[axis] = real("a coordinate");
    if (!(std::abs(result[axis]) <= largest))
      throw error("a coordinate is " + (std::isnan(result[axis]) ? "NaN" : rounded(result[axis])) +
                  ". It must be a finite number of at most 1e15.");
  }
  return result;
}

std::string MeshScanner::place() const
{
  return file_name + (has_binary_parts ? ", byte " + std::to_string(position)
                                       : ", line " + std::to_string(line_number));
}

InputError MeshScanner::error(const std::string &text) const
{
  // Half a number is still a number, so a cut shows as some other fault.
  const bool may_be_cut = position == bytes.size() && !bytes.empty() && !is_line_end(bytes.back());
  return InputError{place() + ": " + text +
                    (may_be_cut ? " The file ends here, and may be truncated." : "")};
}

InputError MeshScanner::truncation(const std::string &what) const
{
  return InputError{place() + ": the file is truncated: it ends before " + what +
                    ". Export or copy it again."};
}
} // namespace fulmar::internal
