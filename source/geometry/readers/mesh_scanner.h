#pragma once

#include <fulmar/base/errors.h>

#include <deal.II/base/point.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace fulmar::internal
{
/// A file's text for a message: at most `most_bytes` of it, in UTF-8, without control characters.
std::string printable(std::string_view text, std::size_t most_bytes = 40);

/// Reads the records of a mesh file: lines of words, or runs of binary numbers.
class MeshScanner
{
public:
  MeshScanner(std::string_view bytes, std::string file_name);

  /// Whether numbers are read as bytes, and if so in which order.
  bool is_binary = false;
  bool swaps_bytes = false;

  /// Whether the file has binary parts, so that places are given in bytes.
  bool has_binary_parts = false;

  /// Whether `%` starts a comment, and `=` ends a word.
  bool is_su2 = false;

  /// Skips blank lines and comments. False at the end of the file.
  bool find_text();

  void begin_record(const char *what);

  /// Moves to the next line, and refuses words that are left on this one.
  void end_record();

  /// The next word on this line, or an empty one.
  std::string_view word();

  /// Moves to the next line.
  std::string_view rest_of_line();

  /// Moves past the next occurrence of a text.
  void skip_past(const std::string &text);

  /// The next character, after find_text().
  char peek() const { return bytes[position]; }

  /// Whether another word follows on this line.
  bool has_word();

  int integer(const char *what);
  double real(const char *what);

  /// A number that is not negative, and has `width` bytes in a binary file.
  std::size_t index(const char *what, unsigned int width = 8);

  /// An index() that the rest of the file has room for, and that is within a limit.
  std::size_t count(const char *what, std::size_t limit, unsigned int width = 8);

  dealii::Point<3> point(unsigned int n_coordinates);

  /// Zero in a binary file.
  std::size_t line() const { return has_binary_parts ? 0 : line_number; }

  InputError error(const std::string &text) const;
  InputError truncation(const std::string &what) const;

private:
  std::string place() const;

  template <typename Number>
  Number read(const char *what);

  std::string_view bytes;
  std::string file_name;
  std::size_t position = 0;
  std::size_t line_number = 1;
};
} // namespace fulmar::internal
