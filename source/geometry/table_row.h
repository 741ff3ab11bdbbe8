#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace fulmar::internal
{
/// One line of a coordinate file, without its comment.
struct TableRow
{
  TableRow(const std::string &whole, unsigned int line);

  bool is_numeric() const { return fields.size() >= 2 && numbers.size() == fields.size(); }

  bool is_mostly_numeric() const;

  /// Printed tables mark a station without an ordinate with dots or dashes.
  bool is_placeholder() const;

  bool is_surface_label() const;

  /// A damaged point, which must not pass for a title or a remark.
  bool resembles_point() const;

  /// The places of x and y, if this row names its columns and just two of them are coordinates.
  std::optional<std::array<std::size_t, 2>> named_coordinates() const;

  /// Drops all fields but two.
  void keep_only(const std::array<std::size_t, 2> &columns);

  std::string quoted() const;

  unsigned int line;
  std::string text;
  std::vector<std::string> fields;

  /// The values of the leading fields that are numbers.
  std::vector<double> numbers;

private:
  void set_fields(std::vector<std::string> new_fields);
};
} // namespace fulmar::internal
